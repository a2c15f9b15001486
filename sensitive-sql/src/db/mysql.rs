//! MySQL and MariaDB. Every value travels as text.

use sqlx::error::{BoxDynError, DatabaseError};
use sqlx::mysql::{MySqlArguments, MySqlDatabaseError, MySqlQueryResult, MySqlRow};
use sqlx::{Arguments as _, MySql, Row};

use super::case_update;
use super::dialect::{Dialect, Failure, Update, standard_failure};
use super::driver::Backend;
use super::statement::{Argument, Statement};
use crate::name::TableName;
use crate::plan::{Column, Kind, Plan};
use crate::value::Value;

/// `concat` makes text of a number.
const COLUMNS: &str = "
    select column_name, data_type, concat(character_maximum_length),
        concat(coalesce(character_set_name, 'utf8mb4') = 'utf8mb4'), concat(column_key = 'PRI'),
        concat(is_nullable = 'YES'), concat(coalesce(generation_expression, '') <> ''),
        concat(lower(extra) like '%on update%')
    from information_schema.columns where table_schema = coalesce(?, database()) and table_name = ?
    order by ordinal_position";

/// Only a user who may change triggers can list them, so every table is taken to have some.
const TRAITS: &str =
    "select '1', '0', concat(@@sql_mode not like '%STRICT%'), concat(version() like '%MariaDB%')";

struct Sql;

impl Dialect for Sql {
    fn quote(&self) -> char {
        '`'
    }

    fn columns(&self, table: &TableName) -> Statement {
        let schema = table.schema.clone().map_or(Value::Null, Value::Text);
        Statement::new(COLUMNS, [schema, Value::Text(table.table.clone())])
    }

    fn traits(&self, _: &TableName) -> Statement {
        Statement::new(TRAITS, [])
    }

    fn kind(&self, sql_type: &str) -> Kind {
        match sql_type {
            "tinyint" | "smallint" | "mediumint" | "int" | "bigint" => Kind::Integer,
            "uuid" => Kind::Uuid,
            "char" | "varchar" | "tinytext" | "text" | "mediumtext" | "longtext" => Kind::Text,
            "json" => Kind::Json,
            "float" => Kind::Float,
            "bit" => Kind::Bits,
            "decimal" | "double" | "date" | "time" | "datetime" | "timestamp" | "year" | "enum"
            | "set" | "inet4" | "inet6" => Kind::Other,
            _ => Kind::Binary,
        }
    }

    /// As bytes, since a collation may ignore case, accents and spaces at the end.
    fn exact(&self, expression: &str, kind: Kind) -> String {
        let value = match kind {
            Kind::Binary => format!("hex({expression})"),
            Kind::Float => format!("{expression} + 0e0"),
            Kind::Bits => format!("{expression} + 0"),
            _ => expression.into(),
        };
        format!("cast(convert({value} using utf8mb4) as binary)")
    }

    fn typed(&self, value: &str, column: &Column) -> String {
        match column.kind {
            Kind::Binary => format!("unhex({value})"),
            // As text it could be compared as a float, which merges large ids.
            Kind::Integer | Kind::Bits => format!("cast({value} as decimal(20))"),
            _ => value.into(),
        }
    }

    fn most_rows_in_update(&self, plan: &Plan) -> usize {
        if plan.catalog.can_yield { case_update::MOST_ROWS } else { 1 }
    }

    fn update(&self, update: Update<'_>) -> Statement {
        let is_same = |now: &str, was: &str| format!("{now} <=> cast({was} as binary)");
        let mut statement = case_update::statement(self, update, is_same);
        if update.must_yield() {
            statement.sql.insert_str(0, "set statement innodb_lock_wait_timeout = 0 for ");
        }
        statement
    }

    fn failure(&self, error: &dyn DatabaseError) -> Option<Failure> {
        const LOCK_WAIT_TIMEOUT: u16 = 1205;
        const SIGNALLED_BY_TRIGGER: u16 = 1644;
        const MYSQL_CHECK_FAILED: u16 = 3819;
        match error.try_downcast_ref::<MySqlDatabaseError>()?.number() {
            LOCK_WAIT_TIMEOUT => Some(Failure::Locked),
            SIGNALLED_BY_TRIGGER | MYSQL_CHECK_FAILED => Some(Failure::Refused),
            _ => standard_failure(error),
        }
    }
}

impl Backend for MySql {
    const DIALECT: &'static dyn Dialect = &Sql;

    fn bind(argument: Argument, to: &mut MySqlArguments) -> Result<(), BoxDynError> {
        match argument {
            Argument::One(value) => to.add(value.text().as_deref()),
            Argument::Array(_) => Err("MySQL has no arrays".into()),
        }
    }

    fn value(row: &MySqlRow, at: usize) -> sqlx::Result<Value> {
        row.try_get_unchecked(at).map(Value::text_or_bytes)
    }

    fn rows_changed(result: &MySqlQueryResult) -> u64 {
        result.rows_affected()
    }
}
