//! Paths as a trie of their steps.

use std::collections::HashMap;

use foldhash::fast::FixedState;

use super::entry::{Entry, EntryId};
use super::path::Selector;

pub(crate) type NodeId = usize;

#[derive(Debug, Default)]
pub(crate) struct Node {
    /// Its keys come from the rules, so a document cannot crowd it.
    names: HashMap<Box<str>, NodeId, FixedState>,
    pub(crate) indices: Vec<(usize, NodeId)>,
    pub(crate) any: Option<NodeId>,
    /// Where this node's `..` steps start. That node stays active at every depth below.
    pub(crate) below: Option<NodeId>,
    pub(crate) stays: bool,
    /// Whether a step from here can end in `omit`.
    pub(crate) may_omit: bool,
    pub(crate) entry: Option<EntryId>,
}

impl Node {
    #[inline]
    pub(crate) fn named(&self, name: &str) -> Option<NodeId> {
        self.names.get(name).copied()
    }

    pub(crate) fn indexed(&self, index: usize) -> Option<NodeId> {
        self.indices.iter().find(|(known, _)| *known == index).map(|(_, node)| *node)
    }

    pub(crate) fn has_steps(&self) -> bool {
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
            Selector::Name(name) => *self.names.entry(name.as_str().into()).or_insert(fresh),
        }
    }
}

/// The first node is the root.
pub(crate) fn build(entries: &[Entry]) -> Vec<Node> {
    let mut nodes = vec![Node::default()];
    for (id, entry) in entries.iter().enumerate() {
        let Some(path) = entry.path() else { continue };
        let (mut parent, mut at) = (0, 0);
        for step in &path.0 {
            if step.descends {
                let fresh = nodes.len();
                at = *nodes[at].below.get_or_insert(fresh);
                nodes.resize_with(fresh.max(at + 1), || Node { stays: true, ..Node::default() });
            }
            let fresh = nodes.len();
            parent = at;
            at = nodes[at].child(&step.selector, fresh);
            nodes.resize_with(fresh.max(at + 1), Node::default);
        }
        nodes[at].entry = Some(id);
        nodes[parent].may_omit |= entry.omits();
    }
    nodes
}
