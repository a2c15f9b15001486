//! Paths as a trie of their steps.

use super::entry::EntryId;
use super::path::{Path, Selector};

pub(super) type NodeId = usize;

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

/// The first node is the root.
pub(super) fn build<'a>(paths: impl Iterator<Item = (EntryId, &'a Path)>) -> Vec<Node> {
    let mut nodes = vec![Node::default()];
    for (id, path) in paths {
        let mut at = 0;
        for step in &path.0 {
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
