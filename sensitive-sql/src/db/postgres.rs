//! PostgreSQL. Every value travels as text.

use sqlx::error::{BoxDynError, DatabaseError};
use sqlx::postgres::{PgArguments, PgQueryResult, PgRow};
use sqlx::{Arguments as _, Postgres, Row};

use super::dialect::{Dialect, Failure, Update, standard_failure};
use super::driver::Backend;
use super::statement::{Argument, Arguments, Statement};
use crate::filter::Comparison;
use crate::name::TableName;
use crate::plan::{Change, Column, Kind, Plan};
use crate::value::Value;

/// Far below the default `deadlock_timeout` of a second, so that we give up before anyone is ended.
const LOCK_TIMEOUT: &str = "50ms";

const COLUMNS: &str = "
    with recursive typed as (
        select attnum, atttypid as type, atttypmod as modifier from pg_attribute
            where attrelid = to_regclass($1) and attnum > 0 and not attisdropped
        union all
        select attnum, typbasetype, typtypmod from typed join pg_type on oid = type and typtype = 'd'
    )
    select attname::text, format_type(type, -1),
        (case when type in ('varchar'::regtype, 'bpchar'::regtype) and modifier > 0 then modifier - 4 end)::text,
        'true',
        exists (select from pg_index join pg_class on oid = indrelid
            where indrelid = attrelid and indisprimary and attnum = any(indkey)
                and (relkind = 'p' or not relhassubclass))::text,
        (not attnotnull)::text, (attgenerated <> '')::text, 'false'
    from typed join pg_attribute using (attnum) join pg_type on oid = type and typtype <> 'd'
    where attrelid = to_regclass($1) order by attnum";

const TRAITS: &str = "
    select exists (select from pg_trigger where not tgisinternal and (tgrelid = to_regclass($1)
            or tgrelid in (select relid from pg_partition_tree(to_regclass($1)))))::text,
        row_security_active(to_regclass($1))::text, 'false', 'true'";

struct Sql;

impl Dialect for Sql {
    fn placeholder(&self, number: usize) -> String {
        format!("${number}")
    }

    fn columns(&self, table: &TableName) -> Statement {
        Statement::new(COLUMNS, [Value::Text(table.quoted(self.quote()))])
    }

    fn traits(&self, table: &TableName) -> Statement {
        Statement::new(TRAITS, [Value::Text(table.quoted(self.quote()))])
    }

    fn kind(&self, sql_type: &str) -> Kind {
        match sql_type {
            "smallint" | "integer" | "bigint" => Kind::Integer,
            "uuid" => Kind::Uuid,
            "text" | "character varying" | "bpchar" | "citext" => Kind::Text,
            "json" | "jsonb" => Kind::Json,
            "bytea" => Kind::Binary,
            _ => Kind::Other,
        }
    }

    fn exact(&self, expression: &str, kind: Kind) -> String {
        match kind {
            Kind::Binary => format!("encode({expression}, 'hex')"),
            _ => format!("{expression}::text"),
        }
    }

    /// The type has no length, because a cast to `varchar(n)` cuts a text with no error.
    fn typed(&self, value: &str, column: &Column) -> String {
        match column.kind {
            Kind::Binary => format!("decode({value}, 'hex')"),
            _ => format!("{value}::{}", column.sql_type),
        }
    }

    fn most_rows_in_update(&self, _: &Plan) -> usize {
        usize::MAX
    }

    fn update(&self, update: Update<'_>) -> Statement {
        let Update { plan, changes, targets } = update;
        let mut arguments = Arguments::default();
        let (mut arrays, mut names) = (Vec::new(), Vec::new());
        let mut send = |value: &dyn Fn(&Change) -> &Value| {
            let texts = changes.iter().map(|change| value(change).text().map(Into::into));
            let number = arguments.add(Argument::Array(texts.collect()));
            arrays.push(self.placeholder(number));
            names.push(format!("v{number}"));
            format!("new.v{number}")
        };

        let mut set = Vec::new();
        for target in targets {
            let column = &plan.targets[*target].column;
            let cell = send(&|change| change.cell(plan, *target));
            set.push(format!("{} = {}", self.name(column), self.typed(&cell, column)));
        }
        let key = self.typed(&send(&Change::key), plan.key());
        let mut tests = vec![format!("t.{} = {key}", self.name(plan.key()))];
        for at in update.inputs() {
            let (now, was) = (self.read(&plan.read[at]), send(&|change| &change.row[at]));
            tests.push(format!(r#"{now} collate "C" is not distinct from {was}"#));
        }
        // Without the range, the planner may read the whole table for each batch.
        let ends = [(Comparison::AtLeast, changes.first()), (Comparison::AtMost, changes.last())];
        let range: Vec<_> =
            ends.into_iter().filter_map(|(test, end)| Some((test, end?.key()))).collect();
        tests.push(self.conditions(plan, &range, &mut arguments));

        // These last as long as the statement. A trigger's condition can ask for the first.
        tests.push("(select set_config('sensitive.rewriting', 'on', true)) is not null".into());
        if update.must_yield() {
            tests.push(format!(
                "(select set_config('lock_timeout', '{LOCK_TIMEOUT}', true)) is not null"
            ));
        }

        let sql = format!(
            "update {} as t set {} from unnest({}) as new ({}) where {}",
            self.table(plan),
            set.join(", "),
            arrays.join(", "),
            names.join(", "),
            tests.join(" and "),
        );
        Statement { sql, arguments }
    }

    fn failure(&self, error: &dyn DatabaseError) -> Option<Failure> {
        const LOCK_NOT_AVAILABLE: &str = "55P03";
        const TOO_LARGE_FOR_INDEX: &str = "54000";
        const RAISED_BY_TRIGGER: &str = "P0001";
        match &*error.code()? {
            LOCK_NOT_AVAILABLE => Some(Failure::Locked),
            TOO_LARGE_FOR_INDEX | RAISED_BY_TRIGGER => Some(Failure::Refused),
            _ => standard_failure(error),
        }
    }

    fn resample(&self, plan: &Plan) -> Option<Statement> {
        Some(Statement::new(format!("analyze {}", self.table(plan)), []))
    }
}

impl Backend for Postgres {
    const DIALECT: &'static dyn Dialect = &Sql;

    fn bind(argument: Argument, to: &mut PgArguments) -> Result<(), BoxDynError> {
        match argument {
            Argument::One(value) => to.add(value.text().as_deref()),
            Argument::Array(texts) => to.add(texts),
        }
    }

    fn value(row: &PgRow, at: usize) -> sqlx::Result<Value> {
        row.try_get_unchecked(at).map(Value::text_or_bytes)
    }

    fn rows_changed(result: &PgQueryResult) -> u64 {
        result.rows_affected()
    }
}
