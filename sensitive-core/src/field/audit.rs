//! A type's protected fields, as the derive records them.

use std::fmt;

use crate::context::Audience;
use crate::error::FieldName;
use crate::ser::text_rule::TextRule;

/// Lists a type's protected fields, for audits. Implement it with the derive of the same name.
///
/// ```
/// use sensitive_core::{Sensitive, Serialize};
///
/// #[derive(Serialize, Sensitive)]
/// struct Customer {
///     city: String,
///     #[sensitive(phone)]
///     phone: String,
/// }
///
/// assert_eq!(Customer::protected_fields().len(), 1);
/// ```
#[diagnostic::on_unimplemented(note = "add `Sensitive` to the `#[derive(...)]` of `{Self}`")]
pub trait Sensitive {
    /// The fields that have a rule, in order. Those of nested types are in their own lists.
    ///
    /// ```
    /// # use sensitive_core::{Sensitive, Serialize};
    /// #[derive(Serialize, Sensitive)]
    /// struct Login(String, #[sensitive] String);
    ///
    /// assert_eq!(Login::protected_fields()[0].name(), "1");
    /// ```
    fn protected_fields() -> &'static [ProtectedField];
}

/// One field and its rules, from [`Sensitive::protected_fields`].
///
/// ```
/// use sensitive_core::{Sensitive, Serialize};
///
/// #[derive(Serialize, Sensitive)]
/// struct Customer {
///     #[sensitive(card, keep_front = 6)]
///     card: String,
/// }
///
/// let field = &Customer::protected_fields()[0];
/// assert_eq!((field.name(), field.rules()), ("card", "sensitive(card, keep_front = 6)"));
/// ```
pub struct ProtectedField {
    pub(crate) serialized: FieldName<'static>,
    pub(crate) variant: Option<&'static str>,
    pub(crate) name: &'static str,
    pub(crate) rules: &'static str,
    pub(crate) mask: Option<MaskSpec>,
    pub(crate) cipher: Option<CipherSpec>,
}

/// `#[sensitive(...)]` on a field.
#[doc(hidden)]
pub struct MaskSpec {
    pub rule: TextRule,
    pub log_only: bool,
    /// Whether the type derives our `Deserialize`, so that what is written may be read.
    pub read_back: bool,
    pub reveal: &'static [Audience],
}

/// `#[encrypt(...)]` or `#[obfuscate(...)]` on a field.
#[doc(hidden)]
pub struct CipherSpec {
    pub label: &'static str,
    pub other_labels: &'static [&'static str],
    pub deterministic: bool,
    pub accept_plaintext: bool,
    pub at_rest: bool,
    pub bits: Option<u32>,
}

impl ProtectedField {
    /// The field's name in Rust, or a tuple field's index.
    ///
    /// ```
    /// # use sensitive_core::{Sensitive, Serialize};
    /// #[derive(Serialize, Sensitive)]
    /// struct Login {
    ///     #[sensitive]
    ///     r#type: String,
    /// }
    ///
    /// assert_eq!(Login::protected_fields()[0].name(), "type");
    /// ```
    #[must_use]
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The field's name in serialized data.
    ///
    /// ```
    /// # use sensitive_core::{Sensitive, Serialize};
    /// #[derive(Serialize, Sensitive)]
    /// #[serde(rename_all = "camelCase")]
    /// struct Login {
    ///     #[sensitive]
    ///     api_key: String,
    /// }
    ///
    /// assert_eq!(Login::protected_fields()[0].serialized_name(), "apiKey");
    /// ```
    #[must_use]
    pub fn serialized_name(&self) -> &'static str {
        self.serialized.name
    }

    /// The enum variant that holds the field.
    ///
    /// ```
    /// # use sensitive_core::{Sensitive, Serialize};
    /// #[derive(Serialize, Sensitive)]
    /// enum Payment {
    ///     Card(#[sensitive(card)] String),
    /// }
    ///
    /// assert_eq!(Payment::protected_fields()[0].variant(), Some("Card"));
    /// ```
    #[must_use]
    pub fn variant(&self) -> Option<&'static str> {
        self.variant
    }

    /// The field's attributes as written, for people to read.
    ///
    /// ```
    /// # use sensitive_core::{Sensitive, Serialize};
    /// #[derive(Serialize, Sensitive)]
    /// struct Email(#[encrypt(deterministic)] #[sensitive(email)] String);
    ///
    /// assert_eq!(Email::protected_fields()[0].rules(), "encrypt(deterministic), sensitive(email)");
    /// ```
    #[must_use]
    pub fn rules(&self) -> &'static str {
        self.rules
    }

    /// The label that the field's tokens or obfuscated ids are tied to, if it has either.
    ///
    /// ```
    /// # use sensitive_core::{Sensitive, Serialize};
    /// #[derive(Serialize, Sensitive)]
    /// struct Account {
    ///     #[encrypt]
    ///     balance: u64,
    /// }
    ///
    /// assert_eq!(Account::protected_fields()[0].label(), Some("balance"));
    /// ```
    #[must_use]
    pub fn label(&self) -> Option<&'static str> {
        self.cipher.as_ref().map(|cipher| cipher.label)
    }
}

impl fmt::Debug for ProtectedField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ProtectedField")
            .field("variant", &self.variant)
            .field("name", &self.name)
            .field("rules", &self.rules)
            .finish_non_exhaustive()
    }
}
