//! What each database's SQL must provide, and the statements that all three share.

use sqlx::error::DatabaseError;

use super::statement::{Argument, Arguments, Statement};
use crate::filter::Comparison;
use crate::name::{TableName, quoted};
use crate::plan::{Change, Column, Kind, Plan};
use crate::value::Value;

/// Sets some targets in some rows, where a row still holds what decided their new cells.
#[derive(Clone, Copy)]
pub(crate) struct Update<'a> {
    pub plan: &'a Plan,
    /// In the order of their keys.
    pub changes: &'a [Change],
    pub targets: &'a [usize],
}

impl Update<'_> {
    /// An update of several rows must not wait for a lock while it holds others. That could be a
    /// deadlock, and the database might end the service's transaction in place of ours.
    pub fn must_yield(&self) -> bool {
        self.changes.len() > 1
    }

    /// The places in a row that must not have changed.
    pub fn inputs(&self) -> impl Iterator<Item = usize> {
        self.targets.iter().flat_map(|target| self.plan.targets[*target].inputs.clone())
    }
}

/// A failed update that concerns its rows, and not the whole job.
#[derive(Clone, Copy)]
pub(crate) enum Failure {
    Duplicate,
    Refused,
    Locked,
}

/// In every statement the table is called `t`.
pub(crate) trait Dialect: Send + Sync {
    fn quote(&self) -> char {
        '"'
    }

    fn placeholder(&self, _number: usize) -> String {
        "?".into()
    }

    /// A row for each column, with the fields of [`Column`] but `kind`, in their order.
    fn columns(&self, table: &TableName) -> Statement;

    /// One row, with the flags of [`Catalog`](crate::plan::Catalog) in their order.
    fn traits(&self, table: &TableName) -> Statement;

    fn kind(&self, sql_type: &str) -> Kind;

    /// Turns an expression into a value that tells apart any two that differ.
    fn exact(&self, expression: &str, kind: Kind) -> String;

    /// Turns such a value back, so that it compares in the column's own order and by its index.
    fn typed(&self, value: &str, column: &Column) -> String;

    /// A server works while we do, and locks single rows. SQLite's writer has the whole database.
    fn is_server(&self) -> bool {
        true
    }

    fn most_rows_in_update(&self, plan: &Plan) -> usize;

    fn update(&self, update: Update<'_>) -> Statement;

    fn failure(&self, error: &dyn DatabaseError) -> Option<Failure>;

    /// Replaces the samples that the planner keeps of these columns, where it keeps any.
    fn resample(&self, _plan: &Plan) -> Option<Statement> {
        None
    }

    fn table(&self, plan: &Plan) -> String {
        plan.name.quoted(self.quote())
    }

    fn name(&self, column: &Column) -> String {
        quoted(&column.name, self.quote())
    }

    fn read(&self, column: &Column) -> String {
        self.exact(&format!("t.{}", self.name(column)), column.kind)
    }

    fn bind(&self, value: &Value, arguments: &mut Arguments) -> String {
        self.placeholder(arguments.add(Argument::One(value.clone())))
    }

    /// The plan's filters and these tests of the key.
    fn conditions(
        &self,
        plan: &Plan,
        of_key: &[(Comparison, &Value)],
        arguments: &mut Arguments,
    ) -> String {
        let filters = plan.conditions.iter().map(|(column, test, value)| (column, *test, value));
        let of_key = of_key.iter().map(|(test, value)| (plan.key(), *test, *value));
        let tests = filters.chain(of_key).map(|(column, test, value)| {
            let value = self.typed(&self.bind(value, arguments), column);
            format!("t.{} {} {value}", self.name(column), test.sql())
        });
        ["1 = 1".into()].into_iter().chain(tests).collect::<Vec<_>>().join(" and ")
    }

    fn select(
        &self,
        plan: &Plan,
        list: &[String],
        of_key: &[(Comparison, &Value)],
        end: &str,
    ) -> Statement {
        let mut arguments = Arguments::default();
        let conditions = self.conditions(plan, of_key, &mut arguments);
        let (list, table) = (list.join(", "), self.table(plan));
        Statement {
            sql: format!("select {list} from {table} as t where {conditions} {end}"),
            arguments,
        }
    }
}

/// By the standard's classes of SQLSTATE, which both servers use.
pub(super) fn standard_failure(error: &dyn DatabaseError) -> Option<Failure> {
    const DATA: &str = "22";
    const INTEGRITY: &str = "23";
    const ROLLED_BACK: &str = "40";
    match error.code()?.get(..2)? {
        _ if error.is_unique_violation() => Some(Failure::Duplicate),
        DATA | INTEGRITY => Some(Failure::Refused),
        ROLLED_BACK => Some(Failure::Locked),
        _ => None,
    }
}
