//! A URL-encoded form as JSON, so that the same rules apply to both.

use percent_encoding::percent_decode_str;
use serde::{Serialize, Serializer};

const MOST_FIELDS: usize = 1000;
const MOST_LEVELS: usize = 16;
const LONGEST_KEY: usize = 64;

/// `None` for anything but a well-formed form. Clients label JSON and plain text as forms by
/// default, and those would come out as one long name that no rule masks.
pub(super) fn to_json(form: &[u8]) -> Option<Vec<u8>> {
    let mut members = Members::default();
    let fields = str::from_utf8(form).ok()?.split('&').filter(|field| !field.is_empty());
    for (index, field) in fields.enumerate() {
        let (name, value) = field.split_once('=').filter(|_| index < MOST_FIELDS)?;
        members.insert(&keys(&decode(name)?)?, decode(value)?);
    }
    serde_json::to_vec(&members).ok().filter(|_| !members.0.is_empty())
}

fn decode(text: &str) -> Option<String> {
    Some(percent_decode_str(&text.replace('+', " ")).decode_utf8().ok()?.into_owned())
}

/// The keys in `user[cards][]` or `user.name`. That of `[]` is empty.
fn keys(name: &str) -> Option<Vec<&str>> {
    let keys: Vec<_> =
        name.split(['[', '.']).map(|key| key.strip_suffix(']').unwrap_or(key)).collect();
    let is_word = |key: &&str| {
        key.len() <= LONGEST_KEY && key.chars().all(|c| c.is_alphanumeric() || "_-$".contains(c))
    };
    (name.starts_with(|c| !"[.]".contains(c))
        && keys.len() <= MOST_LEVELS
        && keys.iter().all(is_word))
    .then_some(keys)
}

#[derive(Serialize)]
#[serde(untagged)]
enum Node {
    Text(String),
    Nested(Members),
}

/// In the order sent. A key that is repeated stays so, and each of its values meets the same rule.
#[derive(Default)]
struct Members(Vec<(String, Node)>);

impl Members {
    fn insert(&mut self, keys: &[&str], value: String) {
        let [key, inner @ ..] = keys else { return };
        let Some(next) = inner.first() else {
            return self.0.push(((*key).to_owned(), Node::Text(value)));
        };
        match self.0.iter_mut().rfind(|(known, _)| known == key) {
            // In `items[][name]`, a name that comes again starts the next item.
            Some((_, Node::Nested(members))) if !(key.is_empty() && members.has(next)) => {
                members.insert(inner, value);
            }
            _ => {
                let mut members = Self::default();
                members.insert(inner, value);
                self.0.push(((*key).to_owned(), Node::Nested(members)));
            }
        }
    }

    fn has(&self, key: &str) -> bool {
        self.0.iter().any(|(known, _)| known == key)
    }
}

impl Serialize for Members {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.iter().all(|(key, _)| key.is_empty()) {
            serializer.collect_seq(self.0.iter().map(|(_, node)| node))
        } else {
            serializer.collect_map(self.0.iter().map(|(key, node)| (key, node)))
        }
    }
}
