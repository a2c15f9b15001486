//! A status as a table of text.

use std::collections::BTreeSet;
use std::fmt;

use super::{BadRow, Counts, Status};

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: {} rows read, {} written", self.table, self.rows, self.written)?;
        let lines = self.grid();
        let width =
            |at: usize| lines.iter().map(|line| line[at].chars().count()).max().unwrap_or(0);
        for line in &lines {
            write!(f, "{:1$}", line[0], width(0))?;
            (1..line.len()).try_for_each(|at| write!(f, "  {:>1$}", line[at], width(at)))?;
            writeln!(f)?;
        }

        let alike = |a: &BadRow, b: &BadRow| a.column() == b.column() && a.problem() == b.problem();
        for rows in self.bad_rows().chunk_by(alike) {
            let ids = rows.iter().map(BadRow::id).collect::<Vec<_>>().join(", ");
            writeln!(f, "{} {} at {} {ids}", rows[0].column(), rows[0].problem(), self.key)?;
        }
        f.write_str(if self.done { "done" } else { "not done" })
    }
}

impl Status {
    /// A line of headings, and a line for each column.
    fn grid(&self) -> Vec<Vec<String>> {
        let mut old_keys: BTreeSet<_> = self.columns.iter().flat_map(|it| it.keys.keys()).collect();
        old_keys.remove(&self.first_key);

        let headings = ["column", "null", "plaintext", "differing", "stale", "unreadable"]
            .map(String::from)
            .into_iter()
            .chain([format!("key {} (first)", self.first_key)])
            .chain(old_keys.iter().map(|key| format!("key {key}")));
        let line = |it: &Counts| {
            let keys = [&self.first_key].into_iter().chain(old_keys.iter().copied());
            let counts = [it.null, it.plaintext, it.differing, it.stale, it.unreadable]
                .into_iter()
                .chain(keys.map(|key| it.keys.get(key).copied().unwrap_or(0)));
            [it.name.clone()].into_iter().chain(counts.map(|count| count.to_string())).collect()
        };
        [headings.collect()].into_iter().chain(self.columns.iter().map(line)).collect()
    }
}
