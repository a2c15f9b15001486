//! Writing the cells that need it, beside a service that writes the same rows.

use super::{Batch, Job, Start};
use crate::cell::Goal;
use crate::db::{Failure, Update};
use crate::error::Error;
use crate::plan::Change;
use crate::status::{Problem, Writes};
use crate::value::Value;

/// How often a batch is read while its rows keep changing. The status shows any that are left.
const ATTEMPTS: usize = 5;

#[derive(Default)]
struct Rewrite {
    writes: Writes,
    found_plaintext: bool,
    /// The keys and targets of this batch that the database has refused, and would refuse again.
    refused: Vec<(Value, usize)>,
}

impl Job {
    pub(super) async fn rewrite(&mut self, goal: Goal) -> Result<Writes, Error> {
        let mut rewrite = Rewrite::default();
        let mut next = Some(Start::First);
        while let Some(start) = next {
            let batch = self.rewrite_batch(&start, goal, &mut rewrite).await?;
            next = self.advance(batch).await;
        }
        // Otherwise the commonest values would stay readable in `pg_stats`.
        if rewrite.found_plaintext
            && let Some(resample) = self.db.dialect().resample(&self.plan)
        {
            self.db.execute(resample).await.map_err(Error::without_values)?;
        }
        Ok(rewrite.writes)
    }

    async fn rewrite_batch(
        &self,
        start: &Start,
        goal: Goal,
        rewrite: &mut Rewrite,
    ) -> Result<Batch, Error> {
        rewrite.refused.clear();
        let mut attempts = 0;
        loop {
            let mut changes = Vec::new();
            let batch =
                self.read(start, |row| changes.extend(self.change(row, goal, rewrite))).await?;
            self.guard_other_columns(&changes).await?;
            let mut missed = false;
            for changes in changes.chunks(self.db.dialect().most_rows_in_update(&self.plan)) {
                missed |= self.write(changes, rewrite).await?;
            }
            attempts += 1;
            if !missed || attempts == ATTEMPTS {
                return Ok(batch);
            }
        }
    }

    fn change(&self, row: Vec<Value>, goal: Goal, rewrite: &mut Rewrite) -> Option<Change> {
        let mut cells = Vec::new();
        for (at, target) in self.plan.targets.iter().enumerate() {
            let finding = self.plan.examine(target, &row, goal);
            rewrite.found_plaintext |= finding.problem == Some(Problem::Plaintext);
            let refused =
                rewrite.refused.iter().any(|(key, target)| *target == at && *key == row[0]);
            let cure = finding.cure.filter(|_| !refused).map(|cure| match cure {
                Ok(Value::Text(cell)) if !target.column.holds(&cell) => Err(Problem::TooNarrow),
                cure => cure,
            });
            if let Some(Err(problem)) = cure {
                rewrite.writes.refusals.note(&row[0].to_text(), &target.column.name, problem);
            }
            cells.push(cure.and_then(Result::ok));
        }
        cells.iter().any(Option::is_some).then_some(Change { row, cells })
    }

    /// Says whether a row was missed because the service changed or held it.
    ///
    /// An update that fails is tried in halves, down to one cell, so that all the rest is written.
    async fn write(&self, changes: &[Change], rewrite: &mut Rewrite) -> Result<bool, Error> {
        let mut missed = false;
        let mut parts = vec![(changes, self.changed_targets(changes))];
        while let Some((changes, targets)) = parts.pop() {
            let update = Update { plan: &self.plan, changes, targets: &targets };
            let failure = match self.db.execute(self.db.dialect().update(update)).await {
                Ok(rows) => {
                    missed |= rows < changes.len() as u64;
                    rewrite.writes.rows += rows;
                    continue;
                }
                Err(error) => self.failure(error)?,
            };
            match (changes, &targets[..], failure) {
                ([_], _, Failure::Locked) => missed = true,
                ([change], [target], _) => {
                    let is_duplicate = matches!(failure, Failure::Duplicate);
                    let problem = if is_duplicate { Problem::Duplicate } else { Problem::Refused };
                    let column = &self.plan.targets[*target].column.name;
                    rewrite.writes.refusals.note(&change.key().to_text(), column, problem);
                    rewrite.refused.push((change.key().clone(), *target));
                }
                ([_], ..) => parts.extend(targets.iter().map(|target| (changes, vec![*target]))),
                _ => {
                    // The first half goes first, so of two duplicates the earlier row is kept.
                    let (first, second) = changes.split_at(changes.len() / 2);
                    parts.extend([second, first].map(|half| (half, self.changed_targets(half))));
                }
            }
        }
        Ok(missed)
    }

    pub(super) fn changed_targets(&self, changes: &[Change]) -> Vec<usize> {
        let changed = |at: &usize| changes.iter().any(|change| change.cells[*at].is_some());
        (0..self.plan.targets.len()).filter(changed).collect()
    }

    pub(super) fn failure(&self, error: sqlx::Error) -> Result<Failure, Error> {
        let failure = error.as_database_error().and_then(|it| self.db.dialect().failure(it));
        failure.ok_or_else(|| Error::without_values(error))
    }
}
