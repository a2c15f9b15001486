//! Masks, regex-replaces and encrypts the annotated fields of a type, in every serde format.
//! No other field is touched.
//!
//! Import `Serialize` and `Deserialize` from this crate. They are serde's own traits, with
//! derives that apply the rules and that work on any type.
//!
//! ```
//! use sensitive_core::{Deserialize, Key, Keyring, Sensitive, Serialize, masked};
//!
//! #[derive(Serialize, Deserialize, Sensitive)]
//! struct Customer {
//!     city: String,
//!     #[sensitive(keep_front = 2, keep_back = 4)]
//!     phone: String,
//!     #[encrypt]
//!     balance: u64,
//! }
//!
//! Keyring::new(Key::generate()).install();
//! let customer = Customer { city: "Lisbon".into(), phone: "13812345678".into(), balance: 250 };
//!
//! let json = serde_json::to_string(&customer)?;
//! assert!(json.starts_with(r#"{"city":"Lisbon","phone":"13*****5678","balance":"enc1_"#));
//! assert_eq!(serde_json::from_str::<Customer>(&json)?.balance, 250);
//!
//! let log_line = masked(&customer).to_string();
//! assert_eq!(log_line, r#"{"city":"Lisbon","phone":"13*****5678","balance":"****"}"#);
//! # Ok::<(), serde_json::Error>(())
//! ```
//!
//! The [`manual`] begins with [Getting started](manual::guide::getting_started).
//!
//! | To | See |
//! |---|---|
//! | write rules | [`Sensitive`](macro@Sensitive) |
//! | use one type for the API, the log and the database | [`Context`], [`masked`], [`Stored`] |
//! | encrypt a SQL column, and search it | [Encrypted columns](manual::guide::columns) |
//! | load and rotate keys | `Keyring` |
//! | mask a plain `&str` | [`Mask`] |
//! | protect JSON, or a type with no derive | [`Rules`] |
//! | publish a true OpenAPI or JSON schema | [`schema`] |
//! | write big integers for JavaScript, rounded floats or another case | [`format`](mod@format) |
//!
//! # Features
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `pattern` | on | `#[sensitive(pattern = ...)]` |
//! | `encrypt` | on | `#[encrypt]`, `#[sensitive(hash)]`, keys and blind indexes |
//! | `obfuscate` | on | `#[obfuscate]` |
//! | `ring` | off | AES-GCM from `ring`, with identical tokens |
//! | `secrecy` | off | rules on `SecretString` and `SecretBox` |
//! | `tokio` | off | keeps a key scope from other tasks that run inside it |
//! | `toml`, `yaml` | off | rules files in those formats |

#![forbid(unsafe_code)]
#![deny(missing_docs)]

#[cfg(feature = "encrypt")]
mod cipher;
mod context;
#[cfg(feature = "encrypt")]
mod crypto;
mod de;
mod detect;
mod error;
mod field;
mod logs;
mod mask;
mod rules;
mod ser;
mod wrappers;

pub mod format;
#[cfg(all(doc, not(doctest)))]
pub mod manual;
pub mod schema;

#[doc(hidden)]
pub mod __private;

/// Derives serde's `Deserialize`, reading the fields that [`Sensitive`](macro@Sensitive) protects.
/// On a type with no rule it is serde's own derive.
///
/// ```
/// use sensitive_core::{Deserialize, Sensitive};
///
/// #[derive(Deserialize, Sensitive)]
/// struct Edit {
///     #[sensitive(phone, reject_masked)]
///     phone: String,
/// }
///
/// assert!(serde_json::from_str::<Edit>(r#"{"phone":"555-0123"}"#).is_ok());
/// assert!(serde_json::from_str::<Edit>(r#"{"phone":"***-0123"}"#).is_err());
/// ```
pub use sensitive_derive::Deserialize;
#[doc = include_str!("derive.md")]
pub use sensitive_derive::Sensitive;
/// Derives serde's `Serialize`, applying the rules of [`Sensitive`](macro@Sensitive).
/// On a type with no rule it is serde's own derive.
///
/// ```
/// #[derive(sensitive_core::Serialize)]
/// #[serde(rename_all = "camelCase")]
/// struct Page {
///     page_size: u8,
/// }
///
/// assert_eq!(serde_json::to_string(&Page { page_size: 20 })?, r#"{"pageSize":20}"#);
/// # Ok::<(), serde_json::Error>(())
/// ```
pub use sensitive_derive::Serialize;
#[doc(no_inline)]
pub use serde::{de::Deserialize, ser::Serialize};

#[cfg(feature = "obfuscate")]
pub use crate::cipher::IdCipher;
#[cfg(feature = "encrypt")]
pub use crate::cipher::{BlindIndex, FieldCipher};
pub use crate::context::{Applied, Audience, Context, masked, revealed, stored};
#[cfg(feature = "encrypt")]
pub use crate::context::{KeyScope, Scoped};
#[cfg(feature = "encrypt")]
pub use crate::crypto::{Key, KeyId, Keyring};
pub use crate::error::{Error, ErrorKind};
pub use crate::field::audit::{ProtectedField, Sensitive};
pub use crate::field::column::ColumnType;
#[cfg(feature = "encrypt")]
pub use crate::field::column::{IndexState, Indexed, Inspected};
pub use crate::logs::Rewriter;
pub use crate::logs::protected::Protected;
pub use crate::logs::stream::Layout;
pub use crate::mask::{Detector, Mask};
pub use crate::rules::Counts;
pub use crate::rules::{BadLines, PathRule, Rules, RulesBuilder};
pub use crate::wrappers::{Plain, Stored, masked_copy};
