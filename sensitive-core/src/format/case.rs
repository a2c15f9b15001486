//! Field names in a case chosen at run time.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::panic::Location;
use std::sync::{Mutex, PoisonError};

use heck::{ToKebabCase, ToLowerCamelCase, ToSnakeCase, ToUpperCamelCase};
use sensitive_internals::guesses::map_keys::OpenMap;
use sensitive_internals::guesses::private_names::is_private_field;
use serde::{Deserialize, Serialize, Serializer, ser};

use crate::ser::find_leaf::find_leaf;
use crate::ser::leaf::Leaf;
use crate::ser::walk::{Nest, Policy};

/// A way to spell field names. It deserializes from `"camel"`, `"snake"`, `"kebab"` or `"pascal"`.
///
/// ```
/// use sensitive_core::format::Case;
///
/// assert_eq!(serde_json::from_str::<Case>("\"kebab\"")?, Case::Kebab);
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Case {
    /// `userName`
    Camel,
    /// `user_name`
    Snake,
    /// `user-name`
    Kebab,
    /// `UserName`
    Pascal,
}

/// A value whose field names are written in a [`Case`], at any depth.
///
/// Map keys and variant names stay, as does a leading `_`, `$` or `@`. So do the labels of tokens.
/// The variant of a flattened enum is a field to serde, and changes.
///
/// ```
/// use sensitive_core::Serialize;
/// use sensitive_core::format::{Case, Cased};
///
/// #[derive(Serialize)]
/// struct User {
///     user_name: &'static str,
///     extra_data: serde_json::Value,
/// }
///
/// let user = User { user_name: "maria", extra_data: serde_json::json!({ "as_is": 1 }) };
/// let json = serde_json::to_string(&Cased(Case::Camel, &user))?;
/// assert_eq!(json, r#"{"userName":"maria","extraData":{"as_is":1}}"#);
/// # Ok::<(), serde_json::Error>(())
/// ```
///
/// # Keys that cannot be told from field names
///
/// Serde writes a struct with `flatten` as a map of unknown length whose keys are bare `str`. A
/// hand-written `Serialize` that passes its keys in the same way is told apart by where the calls
/// come from, which fails in these cases, so its keys are renamed:
///
/// - the map is itself flattened;
/// - it is the content of an internally tagged variant, and has no length or loses it to a path
///   rule that omits;
/// - it has no length, and the impl comes from a macro or writes its entries in another file.
///
/// To keep such keys, pass each as `&key`, or use `collect_map`. The reverse happens when another
/// crate's serializer adapter stands between `Cased` and a struct with `flatten`: its names may stay.
#[derive(Clone, Copy, Debug)]
pub struct Cased<T>(pub Case, pub T);

impl<T: Serialize> Serialize for Cased<T> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        Renaming { case: self.0, map: None }.value(&self.1, out)
    }
}

impl Case {
    fn convert(self, name: &str) -> String {
        if is_private_field(name) {
            return name.to_owned();
        }
        let words = name.trim_start_matches(|c: char| !c.is_alphanumeric());
        let converted = match self {
            Self::Camel => words.to_lower_camel_case(),
            Self::Snake => words.to_snake_case(),
            Self::Kebab => words.to_kebab_case(),
            Self::Pascal => words.to_upper_camel_case(),
        };
        name[..name.len() - words.len()].to_owned() + &converted
    }

    /// Serde wants field names that live for ever. A program has only so many, so each spelling is
    /// made once and kept, and a thread takes the lock only the first time it meets one.
    fn intern(self, name: &'static str) -> &'static str {
        type Spelling = (Case, &'static str);
        static ALL: Mutex<BTreeMap<Spelling, &'static str>> = Mutex::new(BTreeMap::new());
        thread_local!(static SEEN: RefCell<HashMap<Spelling, &'static str>> = RefCell::default());

        let shared = || {
            let mut all = ALL.lock().unwrap_or_else(PoisonError::into_inner);
            *all.entry((self, name)).or_insert_with(|| self.convert(name).leak())
        };
        SEEN.try_with(|seen| *seen.borrow_mut().entry((self, name)).or_insert_with(shared))
            .unwrap_or_else(|_| shared())
    }
}

#[derive(Clone, Copy)]
struct Renaming {
    case: Case,
    /// The map whose entries are being written, if it is one.
    map: Option<OpenMap>,
}

impl Policy for Renaming {
    fn leaf<S: Serializer>(self, leaf: Leaf<'_>, out: S) -> Result<S::Ok, S::Error> {
        leaf.write(out)
    }

    #[track_caller]
    fn enter<E: ser::Error>(self, nest: Nest) -> Result<Self, E> {
        let map = match nest {
            Nest::Map { sized } => Some(OpenMap { sized, opened_at: Location::caller() }),
            _ => None,
        };
        Ok(Self { map, ..self })
    }

    fn rename(self, name: &'static str) -> &'static str {
        self.case.intern(name)
    }

    #[track_caller]
    fn at_entry<K: Serialize + ?Sized, E: ser::Error>(
        self,
        key: &K,
    ) -> Result<(Self, Option<String>), E> {
        let (mut renamed, written_at) = (None, Location::caller());
        if self.map.is_some_and(|map| map.is_field_name::<K>(written_at)) {
            find_leaf(key, &mut |leaf| {
                renamed = leaf.text(&mut Leaf::text_space()).map(|name| self.case.convert(name));
            });
        }
        Ok((self, renamed))
    }
}
