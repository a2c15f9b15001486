//! Reading every row for a status.
//!
//! Opening a cell takes several times as long as fetching it, so that is done on other threads,
//! where it also holds up no task of the service.

use std::collections::VecDeque;
use std::panic::resume_unwind;
use std::sync::Arc;

use sensitive_core::KeyScope;
use tokio::task::{JoinHandle, spawn_blocking};

use super::{Job, Rows};
use crate::cell::Goal;
use crate::error::{Error, ErrorKind};
use crate::plan::Plan;
use crate::status::{Status, Tally, Writes};
use crate::value::Value;

/// How many batches are being opened while the next is fetched.
const BATCHES_IN_HAND: usize = 3;

impl Job {
    pub(super) async fn survey(&mut self, writes: Writes) -> Result<Status, Error> {
        let (key, names) = (self.plan.key(), self.plan.targets.iter().map(|it| &*it.column.name));
        let mut status = Status::new(&self.request.table, &key.name, names, self.first_key, writes);
        let (mut next, mut in_hand) = (Some(Rows::First), VecDeque::new());
        while let Some(which) = next {
            let mut rows = Vec::new();
            let batch = self.read(&which, |row| rows.push(row)).await?;
            let (plan, keys) = (Arc::clone(&self.plan), KeyScope::current());
            in_hand.push_back(spawn_blocking(move || keys.run_sync(|| tally(&plan, &rows))));

            let left = if batch.next.is_some() { BATCHES_IN_HAND } else { 0 };
            for oldest in in_hand.drain(..in_hand.len().saturating_sub(left)) {
                status.add(finished(oldest).await?);
            }
            next = self.advance(batch).await;
        }
        Ok(status)
    }
}

fn tally(plan: &Plan, rows: &[Vec<Value>]) -> Tally {
    let mut tally = Tally { rows: rows.len() as u64, ..Tally::default() };
    for row in rows {
        for (column, target) in plan.targets.iter().enumerate() {
            let finding = plan.examine(target, row, Goal::Report);
            if *target.cell(row) == Value::Null {
                *tally.nulls.entry(column).or_default() += 1;
            }
            for key in finding.keys {
                *tally.keys.entry((column, key)).or_default() += 1;
            }
            tally.problems.extend(finding.problem.map(|it| (column, row[0].to_text(), it)));
        }
    }
    tally
}

async fn finished(work: JoinHandle<Tally>) -> Result<Tally, Error> {
    work.await.map_err(|error| match error.try_into_panic() {
        // It can only be the column type's own code that panicked.
        Ok(panic) => resume_unwind(panic),
        Err(_) => Error::new(ErrorKind::Database, "the runtime is shutting down"),
    })
}
