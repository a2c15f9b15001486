//! Follows a traversal of one document, and says which rules hold at each value.
//! The serializer adapter and the JSON rewriter both go through it, so they cannot disagree.

mod covers;

use super::entry::{Entry, EntryId, RowId, Target};
use super::names::without_case;
use super::pair;
use super::path_rule::Action;
use super::table::Table;
use super::trie::{Node, NodeId};
use crate::error::{Error, ErrorKind};
use crate::ser::masking::DistinctKeys;

#[derive(Clone, Copy)]
pub(crate) enum Key<'a> {
    Name(&'a str),
    /// The `value` member of a pair, and the entry that the pair's name matches.
    Paired(&'a str, Option<EntryId>),
    Index(usize),
    /// A key that only `*` matches.
    Other,
}

impl Key<'_> {
    /// Where a path that spells out this key goes from `node`.
    #[inline(always)]
    fn child_of(self, node: &Node) -> Option<NodeId> {
        match self {
            Self::Name(name) | Self::Paired(name, _) => node.named(name),
            Self::Index(index) => node.indexed(index),
            Self::Other => None,
        }
    }
}

/// A value's place, as lengths of the tracker's stacks. It holds until its parent takes another step.
#[derive(Clone, Copy, Default)]
pub(crate) struct Position {
    /// The trie nodes that can still match below.
    nodes: (usize, usize),
    /// The partial masks from here up to the root.
    covers: usize,
    /// The name of the nearest member.
    name: (usize, usize),
    pub(crate) depth: usize,
    whole: Option<EntryId>,
    /// How many strings, each holding JSON, the value is inside.
    pub(crate) embeddings: u8,
    /// Whether a path has decided on this value or on one around it.
    decided: bool,
    /// Whether the last such decision was `public`.
    public: bool,
    /// Whether a rule spells out this member's name, which is then no secret.
    is_spelled_out: bool,
}

/// What a tracker allocates, which can be kept for the next one.
#[derive(Default)]
pub(crate) struct Stacks {
    /// While it is empty, the table's first nodes stand for it. Many rules never need more.
    nodes: Vec<NodeId>,
    covers: Vec<EntryId>,
    names: String,
    /// The masked keys of the open object at each depth.
    keys: Vec<DistinctKeys>,
    /// By row. Empty unless a path is required.
    matched: Vec<bool>,
    /// Set if matches are counted. They are kept aside until their line proves to be JSON.
    pub(crate) matches: Option<Vec<RowId>>,
    pub(crate) changes: u64,
}

impl Stacks {
    pub(crate) fn counting() -> Self {
        Self { matches: Some(Vec::new()), ..Self::default() }
    }

    #[inline]
    pub(crate) fn forget_counts(&mut self) {
        self.changes = 0;
        self.matches.iter_mut().for_each(Vec::clear);
    }
}

pub(crate) struct Tracker<'r> {
    pub(crate) table: &'r Table,
    pub(crate) stacks: &'r mut Stacks,
}

impl<'r> Tracker<'r> {
    /// Starts a document.
    #[inline]
    pub(crate) fn root(&mut self) -> Position {
        let Self { table, stacks } = self;
        stacks.matched.clear();
        stacks.matched.resize(if table.has_required { table.rows.len() } else { 0 }, false);
        stacks.nodes.clear();
        stacks.names.clear();
        if table.needs_names {
            stacks.names.push('$');
        }
        let outside = Position {
            nodes: (0, table.first_nodes.len()),
            name: (0, stacks.names.len()),
            ..Position::default()
        };
        let winner = table.nodes[0].entry.inspect(|&id| self.note_entry(id));
        self.settle(outside, winner)
    }

    /// Starts a document, and moves through the members with these names.
    pub(crate) fn follow(&mut self, names: &[&str]) -> Position {
        let mut at = self.root();
        // A rule that takes an outer value whole takes this part of it too.
        for name in names {
            if at.whole.is_none() {
                at = self.step(&at, Key::Name(name));
            }
        }
        at
    }

    /// Moves from a container to one of its values.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn step(&mut self, from: &Position, key: Key<'_>) -> Position {
        let (table, start) = (self.table, from.nodes.1);
        let (name, mut winner) = match key {
            Key::Name(name) => (Some(name), None),
            Key::Paired(name, _) if from.depth >= pair::MAX_DEPTH => {
                (Some(name), table.unknown_pair)
            }
            Key::Paired(name, paired) => (Some(name), paired.inspect(|&id| self.note_entry(id))),
            Key::Index(_) | Key::Other => (None, None),
        };
        let mut is_spelled_out = false;
        if let (Some(name), Some(names)) = (name, &table.names) {
            names.find(name, |id| {
                self.note_entry(id);
                winner = winner.max(Some(id));
                is_spelled_out |=
                    matches!(&table.entries[id].target, Target::Name(glob) if glob.is_exact());
            });
        }
        let folded: Option<String> =
            name.filter(|_| table.settings.ignore_case).map(|name| without_case(name).collect());

        let exact = folded.as_deref().map_or(key, Key::Name);

        let mut nodes = from.nodes;
        // Rules such as `$..pin` keep one node active at every depth, and the stack need not change.
        if let [only] = *self.active_ids(from)
            && let node @ Node { stays: true, any: None, .. } = &table.nodes[only]
            && let child = exact.child_of(node).map(|child| &table.nodes[child])
            && child.is_none_or(|child| !child.has_steps() && child.below.is_none())
        {
            is_spelled_out |= child.is_some();
            winner =
                winner.max(child.and_then(|child| child.entry).inspect(|&id| self.note_entry(id)));
        } else {
            if self.stacks.nodes.is_empty() {
                self.stacks.nodes.extend_from_slice(&table.first_nodes);
            }
            self.stacks.nodes.truncate(start);
            for at in from.nodes.0..start {
                let id = self.stacks.nodes[at];
                let node = &table.nodes[id];
                if node.stays {
                    self.push(id, start);
                }
                if let Some(child) = exact.child_of(node) {
                    is_spelled_out = true;
                    winner = winner.max(self.activate(child, start));
                }
                if let Some(child) = node.any {
                    winner = winner.max(self.activate(child, start));
                }
            }
            nodes = (start, self.stacks.nodes.len());
        }
        let mut position =
            Position { nodes, depth: from.depth + 1, whole: None, is_spelled_out, ..*from };
        if let Some(name) = name {
            self.set_name(from, &mut position, name);
        }
        self.settle(position, winner)
    }

    /// Like [`step`](Self::step), for a key that is known to match nothing. `to` starts as a copy
    /// of `from`: a position that is copied just after it is changed would stall the processor.
    #[inline]
    pub(crate) fn step_unpicked(&mut self, from: &Position, key: Key<'_>, to: &mut Position) {
        if self.active(from).all(|node| node.stays) {
            (to.depth, to.is_spelled_out) = (from.depth + 1, false);
        } else {
            self.step_to_other(from, to);
        }
        if let Key::Name(name) = key {
            self.set_name(from, to, name);
        }
    }

    #[inline(never)]
    fn step_to_other(&mut self, from: &Position, to: &mut Position) {
        *to = self.step(from, Key::Other);
    }

    #[inline]
    fn set_name(&mut self, parent: &Position, member: &mut Position, name: &str) {
        if self.table.needs_names {
            self.stacks.names.truncate(parent.name.1);
            self.stacks.names.push_str(name);
            member.name = (parent.name.1, self.stacks.names.len());
        }
    }

    #[inline]
    fn push(&mut self, id: NodeId, start: usize) {
        if !self.stacks.nodes[start..].contains(&id) {
            self.stacks.nodes.push(id);
        }
    }

    fn activate(&mut self, id: NodeId, start: usize) -> Option<EntryId> {
        let node = &self.table.nodes[id];
        if node.has_steps() {
            self.stacks.nodes.push(id);
        }
        if let Some(below) = node.below {
            self.push(below, start);
        }
        node.entry.inspect(|&id| self.note_entry(id))
    }

    #[inline]
    pub(crate) fn note_entry(&mut self, id: EntryId) {
        if Some(id) != self.table.unknown_pair {
            self.note(self.table.entries[id].row);
        }
    }

    #[inline]
    pub(crate) fn note(&mut self, row: RowId) {
        if let Some(matched) = self.stacks.matched.get_mut(row) {
            *matched = true;
        }
        if let Some(matches) = &mut self.stacks.matches {
            matches.push(row);
        }
    }

    #[inline(always)]
    fn settle(&mut self, mut position: Position, winner: Option<EntryId>) -> Position {
        let Some(id) = winner else {
            return position;
        };
        let entries = &self.table.entries;
        let (entry, covers) = (&entries[id], &mut self.stacks.covers);
        position.decided = true;
        position.public = matches!(entry.action, Action::Public) && position.covers == 0;
        covers.truncate(position.covers);
        if entry.takes_whole {
            position.whole = Some(id);
        } else if matches!(entry.action, Action::Mask(_))
            // A `..` path can match inside its own match, and hashing twice would break joins.
            && covers.iter().all(|&outer| entries[outer].row != entry.row)
        {
            covers.push(id);
            position.covers += 1;
        }
        position
    }

    /// The entry that replaces or removes the value here in one piece.
    #[inline]
    pub(crate) fn whole(&self, at: &Position) -> Option<&'r Entry> {
        at.whole.map(|id| &self.table.entries[id])
    }

    #[inline]
    pub(crate) fn is_omitted(&self, at: &Position) -> bool {
        self.whole(at).is_some_and(Entry::omits)
    }

    /// The rules that hide something here. One that may yet be taken back counts.
    pub(crate) fn in_force(&self, at: &Position) -> impl Iterator<Item = EntryId> {
        self.stacks.covers[..at.covers].iter().copied().chain(at.whole)
    }

    /// Whether a rule says that the value here is public.
    pub(crate) fn is_public(at: &Position) -> bool {
        at.public
    }

    /// Whether a leaf here is masked.
    #[inline]
    pub(crate) fn is_covered(&self, at: &Position) -> bool {
        at.covers > 0 || (!at.decided && self.table.otherwise.is_some())
    }

    /// Whether a string here is searched.
    #[inline]
    pub(crate) fn is_scanned(&self, at: &Position) -> bool {
        self.table.scan.is_some() && !at.public
    }

    /// Whether nothing in the value here can change.
    #[inline]
    pub(crate) fn is_inert(&self, at: &Position) -> bool {
        at.nodes.0 == at.nodes.1
            && self.table.names.is_none()
            && at.whole.is_none()
            && !self.is_covered(at)
            && !self.is_scanned(at)
    }

    #[inline]
    fn active_ids(&self, at: &Position) -> &[NodeId] {
        let stack =
            if self.stacks.nodes.is_empty() { &self.table.first_nodes } else { &self.stacks.nodes };
        &stack[at.nodes.0..at.nodes.1]
    }

    #[inline]
    fn active(&self, at: &Position) -> impl Iterator<Item = &'r Node> {
        self.active_ids(at).iter().map(|&id| &self.table.nodes[id])
    }

    /// Whether a path could pick any member, if the value here were an object.
    #[inline]
    pub(crate) fn selects_members(&self, at: &Position) -> bool {
        self.active(at).any(|node| node.any.is_some())
    }

    /// Whether a path could pick elements, if the value here were an array.
    #[inline]
    pub(crate) fn selects_elements(&self, at: &Position) -> bool {
        self.active(at).any(|node| node.any.is_some() || !node.indices.is_empty())
    }

    /// Whether a member or element of the value here could be omitted.
    pub(crate) fn may_omit_parts(&self, at: &Position) -> bool {
        self.table.omits_by_name || self.active(at).any(|node| node.may_omit)
    }

    /// The label of a token here.
    #[cfg(feature = "encrypt")]
    pub(crate) fn label<'a>(
        &'a self,
        at: &Position,
        entry: &Entry,
        how: &'a super::path_rule::Encryption,
    ) -> std::borrow::Cow<'a, str> {
        match (&how.label, entry.last_index()) {
            (Some(label), _) => label.into(),
            (None, Some(index)) => index.to_string().into(),
            (None, None) => self.stacks.names[at.name.0..at.name.1].into(),
        }
    }

    /// Ends a document.
    pub(crate) fn finish(&self) -> Result<(), Error> {
        let is_missing = |entry: &&Entry| entry.required && !self.stacks.matched[entry.row];
        match self.table.has_required.then(|| self.table.entries.iter().find(is_missing)).flatten()
        {
            Some(entry) => {
                let what = if entry.path().is_some() { "path" } else { "name" };
                let cause = format!("this required {what} matched nothing");
                Err(Error::new(ErrorKind::Unmatched, cause).at(entry.field()))
            }
            None => Ok(()),
        }
    }
}
