//! Field formats that API teams need and that serde and `serde_with` lack.
//!
//! Those for `#[serde(with = "...")]` also run inside a rule.
//!
//! ```
//! use sensitive_core::{Serialize, format};
//!
//! #[derive(Serialize)]
//! struct Order {
//!     #[serde(with = "format::js_int")]
//!     id: u64,
//!     #[serde(with = "format::Round::<2>")]
//!     total: f64,
//!     #[serde(with = "format::none_as_default")]
//!     note: Option<String>,
//! }
//!
//! let order = Order { id: 1352213368413982722, total: 9.995, note: None };
//! assert_eq!(serde_json::to_string(&order)?, r#"{"id":"1352213368413982722","total":10.0,"note":""}"#);
//! # Ok::<(), serde_json::Error>(())
//! ```

mod case;
mod integers;
pub mod none_as_default;
mod round;

pub use self::case::{Case, Cased};
pub use self::integers::{JsSafe, int_string, js_int};
pub use self::round::Round;
