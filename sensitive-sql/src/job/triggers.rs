//! Keeping a trigger from overwriting a column such as `updated_at` in every row.

use std::slice;

use super::Job;
use crate::db::Update;
use crate::error::{Error, ErrorKind};
use crate::filter::Comparison;
use crate::plan::{Change, Column};

impl Job {
    /// What a trigger does cannot be read from a catalog, so one of the changes is made and rolled
    /// back.
    pub(super) async fn guard_other_columns(&self, changes: &[Change]) -> Result<(), Error> {
        let (plan, dialect) = (&self.plan, self.db.dialect());
        if !plan.catalog.has_triggers || self.request.allow_triggers {
            return Ok(());
        }
        let columns: Vec<_> = plan.catalog.columns.iter().filter(|it| !it.generated).collect();
        let list: Vec<_> = columns.iter().map(|column| dialect.read(column)).collect();
        let locking = if dialect.is_server() { "for update" } else { "" };

        for change in changes {
            let look =
                || dialect.select(plan, &list, &[(Comparison::Equal, change.key())], locking);
            let changes = slice::from_ref(change);
            let update = Update { plan, changes, targets: &self.changed_targets(changes) };
            let rows = match self.db.rehearse(vec![look(), dialect.update(update), look()]).await {
                Ok(rows) => rows,
                Err(error) => self.failure(error).map(|_| Vec::new())?,
            };
            // An update that failed or missed its row shows nothing, so the next is tried.
            if let [Some(before), _, Some(after)] = &rows[..]
                && before != after
            {
                let altered =
                    |at: &usize| before[*at] != after[*at] && !plan.is_target(columns[*at]);
                return (0..columns.len())
                    .find(altered)
                    .map_or(Ok(()), |at| Err(overwritten(columns[at])));
            }
        }
        Ok(())
    }
}

fn overwritten(column: &Column) -> Error {
    let cause = "a trigger would overwrite it in each row that is rewritten; give the trigger a condition \
        (on PostgreSQL, `when (current_setting('sensitive.rewriting', true) is distinct from 'on')`), \
        or call `allow_triggers`";
    Error::new(ErrorKind::Trigger, cause).in_column(&column.name)
}
