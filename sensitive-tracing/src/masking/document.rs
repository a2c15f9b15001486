//! Rules on values that have a JSON type.

use sensitive_core::{Rewriter, Rules};
use serde_json::{Value, json};

use super::name::{Path, with_borrowed};
use crate::fields::KEPT_CAPACITY;

/// Why a value has no masked form.
// As one byte it would share a word of a `Result` with a pointer, which is then moved in pieces.
#[repr(usize)]
pub(super) enum Gone {
    Omitted,
    Failed,
}

pub(super) struct Documents {
    rewriter: Option<Rewriter>,
    /// Most values stay as they are, and then need no allocation.
    spare: Vec<u8>,
}

impl Documents {
    pub(super) fn new(rules_with_embedded: Option<&Rules>) -> Self {
        Self { rewriter: rules_with_embedded.map(Rules::protector), spare: Vec::new() }
    }

    /// `json` with the rules applied as at each of `paths`. `None` if it stays.
    pub(super) fn at(&mut self, paths: &[Path], json: &str) -> Result<Option<String>, Gone> {
        let rewriter = self.rewriter.as_mut().ok_or(Gone::Failed)?;
        let mut masked = None;
        for path in paths {
            let json = masked.as_deref().unwrap_or(json);
            let mut out = std::mem::take(&mut self.spare);
            out.clear();
            out.reserve(json.len());
            let is_kept = with_borrowed(path, |path| rewriter.__json_field(path, json, &mut out));
            if !is_kept.map_err(|_| Gone::Failed)? {
                return Err(Gone::Omitted);
            }
            if out != json.as_bytes() {
                masked = Some(String::from_utf8(out).map_err(|_| Gone::Failed)?);
            } else if out.capacity() <= KEPT_CAPACITY {
                self.spare = out;
            }
        }
        Ok(masked)
    }

    /// Whether `pairs` is on, and has a rule for the `value` that goes with this `name`.
    pub(super) fn is_paired(&mut self, name: &str) -> bool {
        let mut value_beside = |name| {
            let pair = json!({ "name": name, "value": "1 a@b.example" }).to_string();
            let masked = self.at(&[Path::new()], &pair).ok()?.unwrap_or(pair);
            Some(serde_json::from_str::<Value>(&masked).ok()?.get("value").cloned())
        };
        let (paired, alone) = (value_beside(name), value_beside(""));
        paired.is_none() || paired != alone
    }
}
