//! What a rewriter has done, in numbers alone.

use std::ops::AddAssign;
use std::sync::Arc;

use super::Rules;
use super::table::Table;
use super::tracker::Stacks;

/// The counts of a [`Rewriter`](crate::Rewriter). They hold no value. Add those of several threads
/// with `+=`.
///
/// ```
/// use sensitive_core::{Counts, Rules};
///
/// let mut total = Counts::default();
/// for chunk in ["{\"token\":1}\n", "Listening on :3000\n"] {
///     let mut protector = Rules::common().protector();
///     protector.lines(chunk.as_bytes(), std::io::sink())?;
///     total += protector.counts();
/// }
/// assert_eq!((total.lines(), total.changes(), total.bad_lines()), (2, 1, 1));
/// # Ok::<(), sensitive_core::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub(crate) lines: u64,
    pub(crate) bad_lines: u64,
    pub(crate) text_lines: u64,
    pub(crate) changes: u64,
    matches: Vec<(Arc<str>, u64)>,
}

impl Counts {
    pub(crate) fn new(table: &Table) -> Self {
        let matches = table.rows.iter().map(|label| (Arc::clone(label), 0)).collect();
        Self { matches, ..Self::default() }
    }

    /// Takes over what a tracker has counted.
    #[inline]
    pub(crate) fn collect(&mut self, stacks: &mut Stacks) {
        self.changes += stacks.changes;
        stacks.matches.iter().flatten().for_each(|&row| self.matches[row].1 += 1);
        stacks.forget_counts();
    }

    /// How many lines were read, with the blank and the bad ones.
    ///
    /// ```
    /// let mut protector = sensitive_core::Rules::common().protector();
    /// protector.lines(&b"[1]\n\nHello"[..], std::io::sink())?;
    /// assert_eq!(protector.counts().lines(), 3);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    #[must_use]
    pub fn lines(&self) -> u64 {
        self.lines
    }

    /// How many lines were not JSON or not UTF-8, and so were dropped or taken as text, and
    /// how many rows of a table did not fit its header.
    ///
    /// ```
    /// let mut protector = sensitive_core::Rules::common().protector();
    /// protector.lines(&b"[1]\n[NaN]\n"[..], std::io::sink())?;
    /// assert_eq!(protector.counts().bad_lines(), 1);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    #[must_use]
    pub fn bad_lines(&self) -> u64 {
        self.bad_lines
    }

    /// How many of the [bad lines](Self::bad_lines) were ordinary text, and were masked as such.
    /// The others were dropped, or are damaged.
    ///
    /// ```
    /// let mut protector = sensitive_core::Rules::common().protector();
    /// protector.lines(&b"Listening\n{\"cut\":\n"[..], std::io::sink())?;
    /// assert_eq!((protector.counts().bad_lines(), protector.counts().text_lines()), (2, 1));
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    #[must_use]
    pub fn text_lines(&self) -> u64 {
        self.text_lines
    }

    /// How many values and keys were changed or omitted. A string or a line of text counts once.
    ///
    /// ```
    /// let mut protector = sensitive_core::Rules::common().protector();
    /// protector.json(br#"{"token":1,"msg":"pin=1 otp=2","n":3}"#, &mut Vec::new())?;
    /// assert_eq!(protector.counts().changes(), 2);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    #[must_use]
    pub fn changes(&self) -> u64 {
        self.changes
    }

    /// Each path and name as it was written, then `otherwise` and `scan`, with how often it
    /// matched. A match counts even where a more exact rule won.
    ///
    /// ```
    /// let rules = sensitive_core::Rules::from_json(br#"{"$..pin": "redact", "$.pasword": "redact"}"#)?;
    /// let mut protector = rules.protector();
    /// protector.json(br#"[{"pin":1},{"pin":2,"password":3}]"#, &mut Vec::new())?;
    /// assert!(protector.counts().matches().eq([("$..pin", 2), ("$.pasword", 0)]));
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    pub fn matches(&self) -> impl Iterator<Item = (&str, u64)> {
        self.matches.iter().map(|(label, count)| (&**label, *count))
    }
}

impl AddAssign<&Self> for Counts {
    fn add_assign(&mut self, other: &Self) {
        self.lines += other.lines;
        self.bad_lines += other.bad_lines;
        self.text_lines += other.text_lines;
        self.changes += other.changes;
        let known = self.matches.len();
        for (row, (label, count)) in other.matches.iter().enumerate() {
            // Counts of the same rules have the same rows, so the first guess is nearly always right.
            let mut rows = (row..known).chain(0..row.min(known));
            match rows.find(|&row| self.matches[row].0 == *label) {
                Some(row) => self.matches[row].1 += count,
                None => self.matches.push((Arc::clone(label), *count)),
            }
        }
    }
}

/// Where a rule comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// It is a path or a name that the user wrote.
    Own,
    /// It is a path or a name of the common rules.
    Common,
    /// It is `scan` or `otherwise`, which catch what no other rule does.
    Net,
}

/// The source of each rule, in the order of [`Counts::matches`].
pub fn sources(Rules(table): &Rules) -> impl Iterator<Item = Source> {
    let nets =
        [table.otherwise.as_ref().map(|(_, row)| *row), table.scan.as_ref().map(|(_, row)| *row)];
    (0..table.rows.len()).map(move |row| match nets.contains(&Some(row)) {
        true => Source::Net,
        false if table.is_own_rule(row) => Source::Own,
        false => Source::Common,
    })
}

/// Whether the rules are the common ones, or start from them.
#[must_use]
pub fn extends_common(Rules(table): &Rules) -> bool {
    table.extends_common()
}
