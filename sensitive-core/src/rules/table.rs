//! Rules compiled into a trie of path steps.

use super::path::{Path, Selector};
use super::path_rule::{Action, PathRule};
use crate::error::{Error, ErrorKind, FieldName};
use crate::ser::text_rule::TextRule;

pub(super) type NodeId = usize;
/// A place in [`Table::entries`]. Of two that match the same value, the higher wins.
pub(super) type EntryId = usize;

#[derive(Debug)]
pub(super) struct Entry {
    text: String,
    path: Path,
    pub(super) action: Action,
    pub(super) required: bool,
    pub(super) takes_whole: bool,
}

#[derive(Debug, Default)]
pub(super) struct Node {
    /// Sorted by length, then by bytes.
    names: Vec<(Box<str>, NodeId)>,
    /// Bit `n % 64` is set if a name is `n` bytes long, which turns most keys away at once.
    lengths: u64,
    pub(super) indices: Vec<(usize, NodeId)>,
    pub(super) any: Option<NodeId>,
    /// Where this node's `..` steps start. That node stays active at every depth below.
    pub(super) below: Option<NodeId>,
    pub(super) stays: bool,
    pub(super) entry: Option<EntryId>,
}

#[derive(Debug)]
pub(super) struct Table {
    pub(super) entries: Vec<Entry>,
    /// The first is the root.
    pub(super) nodes: Vec<Node>,
    pub(super) otherwise: Option<TextRule>,
    pub(super) has_required: bool,
    /// Whether a token's label can depend on a member's name.
    pub(super) needs_names: bool,
}

/// Makes an error at load name its entry.
pub(super) fn in_entry(text: &str, error: Error) -> Error {
    error.because(&format!("rule `{text}`"))
}

pub(super) fn bad_rule(cause: impl Into<std::borrow::Cow<'static, str>>) -> Error {
    Error::new(ErrorKind::BadRule, cause)
}

impl Entry {
    fn new(text: String, rule: PathRule) -> Result<Self, Error> {
        let path = Path::parse(&text).map_err(|error| in_entry(&text, error))?;
        let cause = match &rule.action {
            _ if rule.misused => "`label`, `deterministic` and `accept_plaintext` need `encrypt`",
            Action::Mask(TextRule::Omit) if path.0.is_empty() => {
                "the whole document cannot be omitted; use `redact`"
            }
            _ => {
                let takes_whole = rule.action.takes_whole();
                return Ok(Self {
                    text,
                    path,
                    action: rule.action,
                    required: rule.required,
                    takes_whole,
                });
            }
        };
        Err(in_entry(&text, bad_rule(cause)))
    }

    pub(super) fn field(&self) -> FieldName<'_> {
        FieldName { name: &self.text, owner: None }
    }

    /// The index that the path ends in, which is a tuple field's default label.
    #[cfg(feature = "encrypt")]
    pub(super) fn last_index(&self) -> Option<usize> {
        match self.path.0.last()?.selector {
            Selector::Index(index) => Some(index),
            _ => None,
        }
    }
}

impl Node {
    fn search(&self, name: &str) -> Result<usize, usize> {
        self.names.binary_search_by(|(known, _)| {
            known.len().cmp(&name.len()).then_with(|| (**known).cmp(name))
        })
    }

    #[inline]
    pub(super) fn named(&self, name: &str) -> Option<NodeId> {
        if self.lengths >> (name.len() % 64) & 1 == 0 {
            return None;
        }
        self.search(name).ok().map(|at| self.names[at].1)
    }

    pub(super) fn indexed(&self, index: usize) -> Option<NodeId> {
        self.indices.iter().find(|(known, _)| *known == index).map(|(_, node)| *node)
    }

    pub(super) fn has_steps(&self) -> bool {
        self.any.is_some() || !self.names.is_empty() || !self.indices.is_empty()
    }

    /// The child for a selector, which is `fresh` if there was none.
    fn child(&mut self, selector: &Selector, fresh: NodeId) -> NodeId {
        match selector {
            Selector::Any => *self.any.get_or_insert(fresh),
            Selector::Index(index) => self.indexed(*index).unwrap_or_else(|| {
                self.indices.push((*index, fresh));
                fresh
            }),
            Selector::Name(name) => {
                self.search(name).map(|at| self.names[at].1).unwrap_or_else(|at| {
                    self.lengths |= 1 << (name.len() % 64);
                    self.names.insert(at, (name.as_str().into(), fresh));
                    fresh
                })
            }
        }
    }
}

impl Table {
    pub(super) fn new(
        paths: Vec<(String, PathRule)>,
        otherwise: Option<PathRule>,
    ) -> Result<Self, Error> {
        let mut entries = paths
            .into_iter()
            .map(|(text, rule)| Entry::new(text, rule))
            .collect::<Result<Vec<_>, _>>()?;
        entries.sort_by(|a, b| a.path.exactness(&b.path));
        if let Some(pair) = entries.windows(2).find(|pair| pair[0].path == pair[1].path) {
            return Err(in_entry(
                &pair[1].text,
                bad_rule(format!("`{}` is the same path; keep one", pair[0].text)),
            ));
        }
        let otherwise = match otherwise {
            None => None,
            Some(PathRule { action: Action::Mask(rule), required: false, misused: false })
                if !matches!(rule, TextRule::Omit) =>
            {
                Some(rule)
            }
            Some(_) => {
                return Err(in_entry("otherwise", bad_rule("expected a mask, such as `redact`")));
            }
        };
        Ok(Self {
            nodes: trie(&entries),
            otherwise,
            has_required: entries.iter().any(|entry| entry.required),
            needs_names: entries
                .iter()
                .any(|entry| !matches!(entry.action, Action::Public | Action::Mask(_))),
            entries,
        })
    }
}

fn trie(entries: &[Entry]) -> Vec<Node> {
    let mut nodes = vec![Node::default()];
    for (id, entry) in entries.iter().enumerate() {
        let mut at = 0;
        for step in &entry.path.0 {
            if step.descends {
                let fresh = nodes.len();
                at = *nodes[at].below.get_or_insert(fresh);
                nodes.resize_with(fresh.max(at + 1), || Node { stays: true, ..Node::default() });
            }
            let fresh = nodes.len();
            at = nodes[at].child(&step.selector, fresh);
            nodes.resize_with(fresh.max(at + 1), Node::default);
        }
        nodes[at].entry = Some(id);
    }
    nodes
}
