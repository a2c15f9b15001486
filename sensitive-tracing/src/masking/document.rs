//! Rules on values that have a JSON type.
//!
//! They go through the rules as JSON inside a string. `Rewriter::json` would fail each one for
//! lack of a `required` path, which no single field can be expected to hold.

use sensitive_core::{Rewriter, Rules};
use serde_json::{Value, json};

pub(super) struct Documents(Option<Rewriter>);

impl Documents {
    pub(super) fn new(rules_with_embedded: Option<&Rules>) -> Self {
        Self(rules_with_embedded.map(Rules::protector))
    }

    fn rewrite(&mut self, document: &str) -> Option<String> {
        let mut out = String::with_capacity(document.len());
        self.0.as_mut()?.field(&[], document, &mut out).ok()?.then_some(out)
    }

    /// `json` with the rules applied as at `path`. `None` if they fail, or leave nothing there.
    pub(super) fn at(&mut self, path: &[String], json: &str) -> Option<String> {
        let mut document = Vec::with_capacity(json.len() + 64);
        for name in path {
            document.push(b'{');
            serde_json::to_writer(&mut document, name).ok()?;
            document.push(b':');
        }
        let start = document.len();
        document.extend_from_slice(json.as_bytes());
        document.extend(path.iter().map(|_| b'}'));
        let document = String::from_utf8(document).ok()?;

        let mut out = self.rewrite(&document)?;
        if !out.starts_with(&document[..start]) {
            return None;
        }
        out.truncate(out.len() - path.len());
        out.drain(..start);
        Some(out)
    }

    /// Whether `pairs` is on, and has a rule for the `value` that goes with this `name`.
    pub(super) fn is_paired(&mut self, name: &str) -> bool {
        let mut value_beside = |name| {
            let out =
                self.rewrite(&json!({ "name": name, "value": "1 a@b.example" }).to_string())?;
            Some(serde_json::from_str::<Value>(&out).ok()?.get("value").cloned())
        };
        let (paired, alone) = (value_beside(name), value_beside(""));
        paired.is_none() || paired != alone
    }
}
