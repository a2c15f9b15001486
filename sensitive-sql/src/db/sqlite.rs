//! SQLite. Every value travels with the type that it has in its row.

use sqlx::error::{BoxDynError, DatabaseError};
use sqlx::sqlite::{SqliteArguments, SqliteQueryResult, SqliteRow};
use sqlx::{Arguments as _, Row, Sqlite, TypeInfo, ValueRef};

use super::case_update;
use super::dialect::{Dialect, Failure, Update};
use super::driver::Backend;
use super::statement::{Argument, Statement};
use crate::name::{TableName, quoted};
use crate::plan::{Column, Kind, Plan};
use crate::value::Value;

/// A primary key can be NULL unless it is the row id or says `not null`.
const COLUMNS: &str = r#"
    select name, type, null, 1, pk > 0, not ("notnull" or pk > 0 and upper(type) = 'INTEGER'), hidden > 0, 0
    from pragma_table_xinfo(?, ?)"#;

/// Where a row has its key.
const KEY: usize = 0;

struct Sql;

impl Dialect for Sql {
    fn columns(&self, table: &TableName) -> Statement {
        let schema = table.schema.clone().map_or(Value::Null, Value::Text);
        let sql =
            if table.schema.is_some() { COLUMNS.into() } else { COLUMNS.replace("?, ?", "?") };
        let names = [Value::Text(table.table.clone()), schema];
        Statement::new(sql, names.into_iter().filter(|name| *name != Value::Null))
    }

    fn traits(&self, table: &TableName) -> Statement {
        let schema = quoted(table.schema.as_deref().unwrap_or("main"), self.quote());
        let sql = format!(
            "select exists (select 1 from {schema}.sqlite_master where type = 'trigger' and tbl_name = ? collate nocase), 0, 0, 1"
        );
        Statement::new(sql, [Value::Text(table.table.clone())])
    }

    fn kind(&self, _: &str) -> Kind {
        Kind::Any
    }

    fn exact(&self, expression: &str, _: Kind) -> String {
        expression.into()
    }

    fn typed(&self, value: &str, _: &Column) -> String {
        value.into()
    }

    fn is_server(&self) -> bool {
        false
    }

    fn most_rows_in_update(&self, _: &Plan) -> usize {
        case_update::MOST_ROWS
    }

    fn update(&self, update: Update<'_>) -> Statement {
        let is_same = |now: &str, was: &str| format!("{now} is {was} collate binary");
        let mut statement = case_update::statement(self, update, is_same);
        // A constraint that says `on conflict replace` would delete the other row of a duplicate.
        statement.sql = statement.sql.replacen("update", "update or abort", 1);
        statement
    }

    fn failure(&self, error: &dyn DatabaseError) -> Option<Failure> {
        const CONSTRAINT: u32 = 19;
        // The low byte of an extended code is its kind. A busy database has used up its timeout,
        // and is an error for the whole job.
        match error.code()?.parse::<u32>().ok()? & 0xff {
            _ if error.is_unique_violation() => Some(Failure::Duplicate),
            CONSTRAINT => Some(Failure::Refused),
            _ => None,
        }
    }
}

impl Backend for Sqlite {
    const DIALECT: &'static dyn Dialect = &Sql;
    const BEGIN: &'static str = "begin immediate";

    fn bind(argument: Argument, to: &mut SqliteArguments) -> Result<(), BoxDynError> {
        match argument {
            Argument::One(Value::Null) => to.add(None::<i64>),
            Argument::One(Value::Integer(number)) => to.add(number),
            Argument::One(Value::Real(number)) => to.add(number),
            Argument::One(Value::Text(text)) => to.add(text),
            Argument::One(Value::Bytes(bytes)) => to.add(bytes),
            Argument::Array(_) => Err("SQLite has no arrays".into()),
        }
    }

    fn value(row: &SqliteRow, at: usize) -> sqlx::Result<Value> {
        let value = row.try_get_raw(at)?;
        match value.type_info().name() {
            _ if value.is_null() => Ok(Value::Null),
            "INTEGER" => row.try_get_unchecked(at).map(Value::Integer),
            "REAL" => row.try_get_unchecked(at).map(Value::Real),
            // Bytes sort after all text, so paging from such a key would skip rows.
            "TEXT" if at == KEY => row.try_get_unchecked(at).map(Value::Text),
            "TEXT" => row.try_get_unchecked(at).map(Value::Text).or_else(|_| bytes(row, at)),
            _ => bytes(row, at),
        }
    }

    fn rows_changed(result: &SqliteQueryResult) -> u64 {
        result.rows_affected()
    }
}

fn bytes(row: &SqliteRow, at: usize) -> sqlx::Result<Value> {
    row.try_get_unchecked(at).map(Value::Bytes)
}
