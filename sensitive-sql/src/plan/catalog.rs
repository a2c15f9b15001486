//! What a database says of a table.

use crate::error::Error;
use crate::name::unquoted;
use crate::value::Value;

/// The differences between SQL types that matter here.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Integer,
    Uuid,
    Text,
    Json,
    /// Read and compared in hex.
    Binary,
    /// MySQL's `float`, which it prints to only six digits.
    Float,
    /// MySQL's `bit`.
    Bits,
    /// Any column of SQLite, which holds values of every type.
    Any,
    Other,
}

#[derive(Clone)]
pub(crate) struct Column {
    pub name: String,
    /// The type beneath any domain, with no length, as the database spells it.
    pub sql_type: String,
    pub kind: Kind,
    /// The most characters that it holds, or bytes for MySQL's `text` types.
    pub width: Option<u64>,
    pub holds_unicode: bool,
    pub in_primary_key: bool,
    pub nullable: bool,
    pub generated: bool,
    /// MySQL's `on update current_timestamp`.
    pub stamped_on_update: bool,
}

impl Column {
    /// Reads a row of `Dialect::columns`.
    pub fn from_row(row: &[Value], kind: impl Fn(&str) -> Kind) -> Self {
        let sql_type = row[1].to_text();
        Self {
            name: row[0].to_text(),
            kind: kind(&sql_type),
            sql_type,
            width: row[2].number(),
            holds_unicode: row[3].is_true(),
            in_primary_key: row[4].is_true(),
            nullable: row[5].is_true(),
            generated: row[6].is_true(),
            stamped_on_update: row[7].is_true(),
        }
    }

    /// Asked before every write, because MySQL outside strict mode cuts a text and succeeds.
    pub fn holds(&self, cell: &str) -> bool {
        let length =
            if self.sql_type.ends_with("text") { cell.len() } else { cell.chars().count() };
        (self.holds_unicode || cell.is_ascii())
            && self.width.is_none_or(|width| length as u64 <= width)
    }
}

pub(crate) struct Catalog {
    pub columns: Vec<Column>,
    pub has_triggers: bool,
    /// PostgreSQL's row-level security.
    pub hides_rows: bool,
    /// MySQL outside strict mode.
    pub cuts_text: bool,
    /// Whether an update can give up in place of waiting for a lock.
    pub can_yield: bool,
}

impl Catalog {
    /// `traits` is the row of `Dialect::traits`.
    pub fn new(columns: Vec<Column>, traits: &[Value]) -> Self {
        Self {
            columns,
            has_triggers: traits[0].is_true(),
            hides_rows: traits[1].is_true(),
            cuts_text: traits[2].is_true(),
            can_yield: traits[3].is_true(),
        }
    }

    pub fn column(&self, written: &str) -> Result<Column, Error> {
        let name = unquoted(written);
        let exact = self.columns.iter().find(|column| column.name == name);
        let found =
            exact.or_else(|| self.columns.iter().find(|it| it.name.eq_ignore_ascii_case(&name)));
        found.cloned().ok_or_else(|| Error::bad_table("it does not exist").in_column(&name))
    }

    pub fn is_primary_key(&self, key: &Column) -> bool {
        let parts = self.columns.iter().filter(|column| column.in_primary_key).count();
        key.in_primary_key && !key.nullable && parts == 1
    }
}
