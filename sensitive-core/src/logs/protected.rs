//! Rules on any `Serialize` value, with the text and JSON in its strings.

use std::fmt;
use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::json::cursor::Cursor;
use super::json::{self, Operation};
use crate::context;
use crate::error::Error;
use crate::rules::Rules;
use crate::rules::apply::{self, Leaves};
use crate::rules::table::Table;
use crate::rules::tracker::{Position, Tracker};
use crate::ser::leaf::Leaf;

impl Rules {
    /// Wraps a value, or a reference to one, so that it serializes with the rules applied.
    /// Paths name what JSON would show, in any format.
    ///
    /// An unmatched required path is found only at the end. Serialize to a buffer, and not
    /// straight to a socket, if nothing may go out in that case.
    ///
    /// ```
    /// # use sensitive_core::{Mask, Rules};
    /// let rules = Rules::builder().path("$.pin", Mask::redact()).build()?;
    /// let value = serde_json::json!({ "pin": 1234 });
    /// assert_eq!(serde_json::to_string(&rules.apply(&value))?, r#"{"pin":"****"}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn apply<T: Serialize>(&self, value: T) -> Protected<T> {
        Protected { table: Arc::clone(&self.0), value }
    }
}

/// A value that serializes under [`Rules`]. Its `Debug` is the masked view as JSON.
///
/// ```
/// use sensitive_core::{Mask, Rules};
///
/// let rules = Rules::builder().path("$[1]", Mask::redact()).build()?;
/// assert_eq!(format!("{:?}", rules.apply(&("maria", "hunter2"))), r#"["maria","****"]"#);
/// # Ok::<(), sensitive_core::Error>(())
/// ```
#[must_use = "this only wraps the value; serialize it"]
pub struct Protected<T> {
    table: Arc<Table>,
    value: T,
}

impl<T: Serialize> Serialize for Protected<T> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        apply::write(&self.table, TextAndJson, &self.value, out)
    }
}

impl<T: Serialize> fmt::Debug for Protected<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        context::masked(self).fmt(f)
    }
}

#[derive(Clone, Copy)]
struct TextAndJson;

impl Leaves for TextAndJson {
    fn protect<R>(
        self,
        tracker: &mut Tracker<'_>,
        at: &Position,
        leaf: Leaf<'_>,
        write: impl FnOnce(Leaf<'_>) -> R,
    ) -> Result<R, Error> {
        match leaf {
            Leaf::Json(text) => {
                json::protect_value(tracker, at, text).map(|json| write(Leaf::Json(&json)))
            }
            _ => json::rewrite_leaf(tracker, at, leaf, Operation::Protect, write),
        }
    }

    fn judge_json(self, tracker: &mut Tracker<'_>, at: &Position, json: &str) -> Position {
        json::members::judge(tracker, at, Cursor::new(json, None))
    }
}
