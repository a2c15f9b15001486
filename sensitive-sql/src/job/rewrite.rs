//! Writing the cells that need it, beside a service that writes the same rows.

use std::mem;

use futures_util::future::join;

use super::{Batch, Job, Rows};
use crate::cell::Goal;
use crate::db::{Failure, Update};
use crate::error::Error;
use crate::plan::Change;
use crate::status::{Problem, Writes};
use crate::value::Value;

/// How often rows are read while they keep changing. The status shows any that are left.
const ATTEMPTS: usize = 5;

/// What some rows need.
#[derive(Default)]
struct Work {
    changes: Vec<Change>,
    /// The cells that cannot be written, and are not tried again.
    refused: Vec<Refusal>,
    found_plaintext: bool,
    rows_written: u64,
}

struct Refusal {
    key: Value,
    target: usize,
    problem: Problem,
}

impl Job {
    pub(super) async fn rewrite(&mut self, goal: Goal) -> Result<Writes, Error> {
        let (mut writes, mut found_plaintext) = (Writes::default(), false);
        let mut ahead = Some(self.read_work(&Rows::First, goal).await?);
        while let Some((batch, mut work)) = ahead {
            let write = self.finish(&mut work, goal);
            let read = async {
                let Some(next) = &batch.next else { return Ok(None) };
                self.read_work(next, goal).await.map(Some)
            };
            // The next batch is encrypted here while the server writes this one.
            let (written, read) = match self.db.dialect().is_server() {
                true => join(write, read).await,
                false => (write.await, read.await),
            };
            ahead = written.and(read)?;

            writes.rows += work.rows_written;
            found_plaintext |= work.found_plaintext;
            for Refusal { key, target, problem } in work.refused {
                writes.refusals.note(
                    &key.to_text(),
                    &self.plan.targets[target].column.name,
                    problem,
                );
            }
            self.advance(batch).await;
        }
        // Otherwise the commonest values would stay readable in `pg_stats`.
        if found_plaintext && let Some(resample) = self.db.dialect().resample(&self.plan) {
            self.db.execute(resample).await.map_err(Error::without_values)?;
        }
        Ok(writes)
    }

    async fn read_work(&self, rows: &Rows, goal: Goal) -> Result<(Batch, Work), Error> {
        let mut work = Work::default();
        let batch = self.read(rows, |row| self.add_work(row, goal, &mut work)).await?;
        Ok((batch, work))
    }

    fn add_work(&self, row: Vec<Value>, goal: Goal, work: &mut Work) {
        let mut cells = Vec::new();
        for (at, target) in self.plan.targets.iter().enumerate() {
            let finding = self.plan.examine(target, &row, goal);
            work.found_plaintext |= finding.problem == Some(Problem::Plaintext);
            let refused = work.refused.iter().any(|it| it.target == at && it.key == row[0]);
            let cure = finding.cure.filter(|_| !refused).map(|cure| match cure {
                Ok(Value::Text(cell)) if !target.column.holds(&cell) => Err(Problem::TooNarrow),
                cure => cure,
            });
            if let Some(Err(problem)) = cure {
                work.refused.push(Refusal { key: row[0].clone(), target: at, problem });
            }
            cells.push(cure.and_then(Result::ok));
        }
        if cells.iter().any(Option::is_some) {
            work.changes.push(Change { row, cells });
        }
    }

    /// Writes the changes, and reads their rows again if the service got to any of them first.
    async fn finish(&self, work: &mut Work, goal: Goal) -> Result<(), Error> {
        for _ in 0..ATTEMPTS {
            let changes = mem::take(&mut work.changes);
            self.guard_other_columns(&changes).await?;
            let mut missed = false;
            for changes in changes.chunks(self.db.dialect().most_rows_in_update(&self.plan)) {
                missed |= self.write(changes, work).await?;
            }
            let (true, Some(first), Some(last)) = (missed, changes.first(), changes.last()) else {
                break;
            };
            let again = Rows::Between(first.key().clone(), last.key().clone());
            self.read(&again, |row| self.add_work(row, goal, work)).await?;
        }
        Ok(())
    }

    /// Says whether a row was missed because the service changed or held it.
    ///
    /// An update that fails is tried in halves, down to one cell, so that all the rest is written.
    async fn write(&self, changes: &[Change], work: &mut Work) -> Result<bool, Error> {
        let mut missed = false;
        let mut parts = vec![(changes, self.changed_targets(changes))];
        while let Some((changes, targets)) = parts.pop() {
            let update = Update { plan: &self.plan, changes, targets: &targets };
            let failure = match self.db.execute(self.db.dialect().update(update)).await {
                Ok(rows) => {
                    missed |= rows < changes.len() as u64;
                    work.rows_written += rows;
                    continue;
                }
                Err(error) => self.failure(error)?,
            };
            match (changes, &targets[..], failure) {
                ([_], _, Failure::Locked) => missed = true,
                ([change], [target], _) => {
                    let is_duplicate = matches!(failure, Failure::Duplicate);
                    let problem = if is_duplicate { Problem::Duplicate } else { Problem::Refused };
                    work.refused.push(Refusal {
                        key: change.key().clone(),
                        target: *target,
                        problem,
                    });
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
