//! The schema derives. Like our `Serialize`, each hands a rewritten copy to the user's own crate.

mod schemars;
mod utoipa;
mod validator;

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::parse::Parse;
use syn::{Attribute, DeriveInput, LitStr, Type, parse_quote};

pub use self::schemars::json_schema;
pub use self::utoipa::to_schema;
pub use self::validator::validate;
use super::{Core, option};
use crate::ast::Field;
use crate::attr::mask::{Key, Mask, Writes};
use crate::{attr, types};

/// How the plain view of a field differs from its Rust type.
enum Change<'a> {
    Token,
    Ids,
    Masked(&'a Mask),
    /// A field of `secrecy`'s that no mask covers in this view.
    HiddenSecret,
    Omitted,
    /// The user's own override says what it is.
    Stated,
}

fn change(field: Field<'_>) -> Option<Change<'_>> {
    let rules = field.rules;
    let mask = rules.mask.as_ref().filter(|mask| !mask.has(Key::LogOnly));
    Some(match mask.map(Mask::writes) {
        _ if rules.obfuscate.is_some() => Change::Ids,
        _ if rules.encrypt.is_some() && !rules.is_at_rest() => Change::Token,
        None if field.is_secret() => Change::HiddenSecret,
        None | Some(Writes::Unchanged) => return None,
        Some(Writes::Nothing) => Change::Omitted,
        Some(_) => Change::Masked(mask?),
    })
}

impl Change<'_> {
    /// The expression of core's `Rewrite`. With `or_own`, the value itself fits too.
    fn rewrite(&self, field: Field<'_>, or_own: bool) -> TokenStream {
        let mask = if let Self::Masked(mask) = self { Some(mask) } else { None };
        let output = match (self, mask.map(|mask| mask.writes())) {
            (Self::Ids, _) => {
                let bits = field.rules.cipher().and_then(|ids| Some(ids.bits.as_ref()?.value));
                let bits =
                    bits.or_else(|| types::id_bits(field.serde.ty)).filter(|bits| *bits <= 64);
                let most = option(bits.map(|bits| u64::MAX >> (64 - bits)));
                quote!(Ids(#most))
            }
            (Self::Omitted, _) => quote!(Optional),
            (Self::Stated, _) => quote!(Stated),
            (_, Some(Writes::TextLeaves)) => quote!(TextLeaves),
            (_, Some(Writes::TextOrOwnLeaves)) => quote!(TextOrOwnLeaves),
            (_, Some(Writes::Rounded)) => quote!(RoundedLeaves),
            (_, Some(Writes::Bool)) => quote!(Whole("boolean")),
            (_, Some(Writes::Integer)) => quote!(Whole("integer")),
            (_, Some(Writes::Number)) => quote!(Whole("number")),
            _ => quote!(Whole("string")),
        };
        let has = |key| mask.is_some_and(|mask| mask.has(key));
        let (map_keys, or_own) = (has(Key::MapKeys), or_own || has(Key::Reveal));
        quote!(#Core::schema::Rewrite { output: #Core::schema::Output::#output, map_keys: #map_keys, or_own: #or_own })
    }
}

/// `ty`, in an `Option` if `like` is one. Both libraries read that from the spelling.
fn as_optional_as(like: &Type, ty: &TokenStream) -> Type {
    if types::may_be_missing(like) { parse_quote!(Option<#ty>) } else { parse_quote!(#ty) }
}

/// What follows `key =` in a `#[name(...)]`. It is empty for a bare key.
fn value_of(attributes: &[Attribute], name: &str, key: &str) -> Option<TokenStream> {
    let mut entries = attr::named(attributes, name).flat_map(attr::entries);
    let is_key = |entry: &Vec<_>| matches!(&entry[0], TokenTree::Ident(word) if word == key);
    Some(entries.find(is_key)?.into_iter().skip(2).collect())
}

/// Like [`value_of`], for code that may be written inside a string.
fn code_of<T: Parse>(attributes: &[Attribute], name: &str, key: &str) -> Option<T> {
    let value = value_of(attributes, name, key)?;
    syn::parse2::<LitStr>(value.clone())
        .map_or_else(|_| syn::parse2(value), |text| text.parse())
        .ok()
}

/// Where the `crate` key of the library's attribute says that it is.
fn library(item: &DeriveInput, attribute: &str, otherwise: TokenStream) -> TokenStream {
    code_of(&item.attrs, attribute, "crate").unwrap_or(otherwise)
}

fn make_optional(field: Field<'_>, attributes: &mut Vec<Attribute>) {
    if field.serde.attrs.skip_serializing_if().is_none() {
        let path = "::sensitive_core::__private::schema::may_be_absent";
        attributes.push(parse_quote!(#[serde(skip_serializing_if = #path)]));
    }
}
