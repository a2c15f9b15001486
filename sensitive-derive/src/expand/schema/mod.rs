//! The schema derives. Like our `Serialize`, each hands a rewritten copy to the user's own crate.

mod schemars;
mod utoipa;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, Type, parse_quote};

pub use self::schemars::json_schema;
pub use self::utoipa::to_schema;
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
    /// The expression of core's `Rewrite` for a field of type `ty`.
    fn rewrite(&self, field: Field<'_>) -> TokenStream {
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
            (_, Some(Writes::TextLeaves)) => quote!(TextLeaves),
            (_, Some(Writes::TextOrOwnLeaves)) => quote!(TextOrOwnLeaves),
            (_, Some(Writes::Rounded)) => quote!(RoundedLeaves),
            (_, Some(Writes::Bool)) => quote!(Whole("boolean")),
            (_, Some(Writes::Integer)) => quote!(Whole("integer")),
            (_, Some(Writes::Number)) => quote!(Whole("number")),
            _ => quote!(Whole("string")),
        };
        let has = |key| mask.is_some_and(|mask| mask.has(key));
        let (map_keys, or_own) = (has(Key::MapKeys), has(Key::Reveal));
        quote!(#Core::schema::Rewrite { output: #Core::schema::Output::#output, map_keys: #map_keys, or_own: #or_own })
    }
}

/// `ty`, in an `Option` if the field is one. Both libraries read that from the spelling.
fn as_optional_as(field: Field<'_>, ty: &TokenStream) -> Type {
    if types::may_be_missing(field.serde.ty) {
        parse_quote!(Option<#ty>)
    } else {
        parse_quote!(#ty)
    }
}

fn has_key(attributes: &[Attribute], name: &str, keys: &[&str]) -> bool {
    let mut entries = attr::named(attributes, name).flat_map(attr::entries);
    entries.any(|entry| keys.contains(&entry[0].to_string().as_str()))
}

fn make_optional(field: Field<'_>, attributes: &mut Vec<Attribute>) {
    if field.serde.attrs.skip_serializing_if().is_none() {
        let path = "::sensitive_core::__private::schema::may_be_absent";
        attributes.push(parse_quote!(#[serde(skip_serializing_if = #path)]));
    }
}
