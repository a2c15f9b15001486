//! An update of several rows for databases with no arrays.

use super::dialect::{Dialect, Update};
use super::statement::{Arguments, Statement};
use crate::plan::Change;

/// Each row is tested against every `when`, so the cost grows with the square of this.
pub const MOST_ROWS: usize = 100;

/// `is_same` compares an exact value with a placeholder, byte for byte and with NULL equal to NULL.
pub fn statement(
    dialect: &dyn Dialect,
    update: Update<'_>,
    is_same: fn(&str, &str) -> String,
) -> Statement {
    let Update { plan, changes, targets } = update;
    let key = format!("t.{}", dialect.name(plan.key()));
    let key_of = |change: &Change, arguments: &mut Arguments| {
        dialect.typed(&dialect.bind(change.key(), arguments), plan.key())
    };
    let by_row = |arguments: &mut Arguments, then: &dyn Fn(&Change, &mut Arguments) -> String| {
        let cases = changes.iter().map(|change| {
            format!(" when {key} = {} then {}", key_of(change, arguments), then(change, arguments))
        });
        format!("case{} end", cases.collect::<String>())
    };

    // Values are bound in the order of the text.
    let mut arguments = Arguments::default();
    let mut set = Vec::new();
    for target in targets {
        let cells = by_row(&mut arguments, &|change, arguments| {
            dialect.bind(change.cell(plan, *target), arguments)
        });
        set.push(format!("{} = {cells}", dialect.name(&plan.targets[*target].column)));
    }
    let stamped = plan.catalog.columns.iter().filter(|column| column.stamped_on_update);
    set.extend(stamped.map(|column| format!("{0} = {0}", dialect.name(column))));
    let keys: Vec<_> = changes.iter().map(|change| key_of(change, &mut arguments)).collect();
    let unchanged = by_row(&mut arguments, &|change, arguments| {
        let tests = update.inputs().map(|at| {
            is_same(&dialect.read(&plan.read[at]), &dialect.bind(&change.row[at], arguments))
        });
        tests.collect::<Vec<_>>().join(" and ")
    });
    let filters = dialect.conditions(plan, &[], &mut arguments);

    let (table, set, keys) = (dialect.table(plan), set.join(", "), keys.join(", "));
    let sql = format!(
        "update {table} as t set {set} where {key} in ({keys}) and {unchanged} and {filters}"
    );
    Statement { sql, arguments }
}
