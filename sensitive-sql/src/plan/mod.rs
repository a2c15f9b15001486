//! A request matched with the table that the database has. Only its names reach any SQL.

mod catalog;

use std::ops::Range;

pub(crate) use catalog::{Catalog, Column, Kind};

use crate::cell::{CellType, Finding, Goal, Old};
use crate::error::Error;
use crate::filter::Comparison;
use crate::name::TableName;
use crate::request::{ColumnRequest, Request};
use crate::status::Problem;
use crate::value::{Value, from_hex};

pub(crate) struct Plan {
    pub name: TableName,
    pub catalog: Catalog,
    /// The columns of each row that is read: the key, then each target and its old column.
    pub read: Vec<Column>,
    pub targets: Vec<Target>,
    pub conditions: Vec<(Column, Comparison, Value)>,
}

/// An encrypted column.
pub(crate) struct Target {
    pub column: Column,
    pub cells: CellType,
    /// Where a row has its cell and any old value, which together decide what is written.
    pub inputs: Range<usize>,
}

/// A row as it was read, and a new cell for each target that needs one.
pub(crate) struct Change {
    pub row: Vec<Value>,
    pub cells: Vec<Option<Value>>,
}

impl Plan {
    pub fn new(request: &Request, name: TableName, catalog: Catalog) -> Result<Self, Error> {
        let key = catalog.column(&request.key)?;
        if !matches!(key.kind, Kind::Integer | Kind::Uuid | Kind::Text | Kind::Binary | Kind::Any) {
            let cause = "a key must hold integers, UUIDs or text";
            return Err(Error::bad_table(cause).in_column(&key.name));
        }
        let mut plan = Self { name, catalog, read: vec![key], targets: vec![], conditions: vec![] };
        request.columns.iter().try_for_each(|column| plan.add_target(column))?;
        for (name, filter) in &request.filters {
            let column = plan.catalog.column(name)?;
            for (comparison, value) in &filter.0 {
                plan.conditions.push((column.clone(), *comparison, comparable(value, &column)?));
            }
        }
        Ok(plan)
    }

    fn add_target(&mut self, request: &ColumnRequest) -> Result<(), Error> {
        let column = self.catalog.column(&request.name)?;
        let fits = match column.kind {
            Kind::Json => request.cells.least_width.is_none(),
            kind => matches!(kind, Kind::Text | Kind::Any),
        };
        if !fits || column.generated {
            let cause = "its type cannot take these cells; use a `text` column";
            return Err(Error::bad_table(cause).in_column(&column.name));
        }

        let start = self.read.len();
        let old = request.from.as_ref().map(|old| self.catalog.column(old)).transpose()?;
        for input in [column.clone()].into_iter().chain(old) {
            if input.name == self.key().name || self.is_target(&input) {
                let cause = "it is already named as the key or as an encrypted column";
                return Err(Error::bad_table(cause).in_column(&input.name));
            }
            self.read.push(input);
        }
        if self.read[start + 1..].iter().any(|old| old.name == column.name) {
            let cause = "it cannot replace itself; use `accept_plaintext` to encrypt in place";
            return Err(Error::bad_table(cause).in_column(&column.name));
        }
        self.targets.push(Target { column, cells: request.cells, inputs: start..self.read.len() });
        Ok(())
    }

    pub fn key(&self) -> &Column {
        &self.read[0]
    }

    pub fn is_target(&self, column: &Column) -> bool {
        self.targets.iter().any(|target| target.column.name == column.name)
    }

    pub fn examine(&self, target: &Target, row: &[Value], goal: Goal) -> Finding {
        if let Value::Bytes(_) = target.cell(row) {
            return Finding { problem: Some(Problem::Unreadable), ..Finding::default() };
        }
        let old = target.inputs.clone().nth(1).map(|at| old_value(&row[at], self.read[at].kind));
        (target.cells.examine)(target.cell(row).text().as_deref(), old, goal)
    }
}

impl Target {
    pub fn cell<'a>(&self, row: &'a [Value]) -> &'a Value {
        &row[self.inputs.start]
    }
}

impl Change {
    pub fn key(&self) -> &Value {
        &self.row[0]
    }

    /// What a target is to hold, which is what it holds now if only other targets change.
    pub fn cell(&self, plan: &Plan, target: usize) -> &Value {
        self.cells[target].as_ref().unwrap_or_else(|| plan.targets[target].cell(&self.row))
    }
}

fn old_value(value: &Value, kind: Kind) -> Old {
    match (value, kind) {
        (Value::Null, _) => Old::Null,
        (Value::Bytes(bytes), _) => Old::Bytes(bytes.clone()),
        (Value::Text(hex), Kind::Binary) => {
            Old::Bytes(from_hex(hex).unwrap_or_else(|| hex.clone().into()))
        }
        (Value::Text(wide), Kind::Float) => Old::Text(
            wide.parse::<f64>().map_or_else(|_| wide.clone(), |wide| (wide as f32).to_string()),
        ),
        (_, Kind::Json) => Old::Json(value.to_text()),
        _ => Old::Text(value.to_text()),
    }
}

/// MySQL would take a text that is no number as 0, and a filter would then choose other rows.
fn comparable(value: &Value, column: &Column) -> Result<Value, Error> {
    let text = value.to_text();
    let value = match column.kind {
        Kind::Integer => text.parse::<i128>().ok().map(|_| value.clone()),
        Kind::Binary | Kind::Uuid => from_hex(&text.replace('-', "")).map(Value::Bytes),
        _ => Some(value.clone()),
    };
    let cause = "the filter's value does not fit its type";
    value.ok_or_else(|| Error::bad_table(cause).in_column(&column.name))
}
