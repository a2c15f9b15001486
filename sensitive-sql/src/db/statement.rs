//! SQL with its bound values.

use crate::value::Value;

#[derive(Default)]
pub(crate) struct Statement {
    pub sql: String,
    pub arguments: Arguments,
}

pub(crate) enum Argument {
    One(Value),
    /// PostgreSQL's `text[]`.
    Array(Vec<Option<String>>),
}

#[derive(Default)]
pub(crate) struct Arguments(pub Vec<Argument>);

impl Arguments {
    /// Gives the argument's number, counted from 1.
    pub fn add(&mut self, argument: Argument) -> usize {
        self.0.push(argument);
        self.0.len()
    }
}

impl Statement {
    pub fn new(sql: impl Into<String>, values: impl IntoIterator<Item = Value>) -> Self {
        Self {
            sql: sql.into(),
            arguments: Arguments(values.into_iter().map(Argument::One).collect()),
        }
    }
}
