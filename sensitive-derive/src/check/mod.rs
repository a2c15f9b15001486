//! Every rule about what may combine.

mod bypass;
mod column;
mod keys;
#[cfg(feature = "pattern")]
mod pattern;

use syn::Type;

use crate::ast::{Field, Input};
use crate::attr;
use crate::attr::cipher::Cipher;
use crate::attr::mask::{Mask, Pattern};
use crate::errors::Errors;
use crate::types;

pub fn check(input: &Input<'_>, errors: &mut Errors) {
    bypass::container(input, errors);
    errors.keep(column::check(input));
    for field in input.fields() {
        errors.keep(check_field(input, field));
    }
}

/// Stops at a field's first mistake, since later ones often follow from it.
fn check_field(input: &Input<'_>, field: Field<'_>) -> syn::Result<()> {
    let rules = field.rules;
    if input.options.strict.is_some() && !field.serde.original.attrs.iter().any(attr::is_ours) {
        let message = "`strict` needs a decision on every field; add a rule, `#[sensitive(nested)]` for a `strict` type, or `#[sensitive(public)]`";
        return match &field.serde.original.ident {
            Some(name) => refuse(name, message),
            None => refuse(field.serde.ty, message),
        };
    }
    if let Some(mask) = &rules.mask {
        keys::check(mask)?;
        self_in_generic(input, mask)?;
    }
    if let Some(encrypt) = &rules.encrypt {
        needs_feature(&encrypt.path, "encrypt", cfg!(feature = "encrypt"))?;
        if rules.mask.is_some() && rules.rule().is_none() {
            return refuse(&encrypt.path, "`#[encrypt]` does not go with `public`; remove one");
        }
    }
    if let Some(obfuscate) = &rules.obfuscate {
        needs_feature(&obfuscate.path, "obfuscate", cfg!(feature = "obfuscate"))?;
        if rules.mask.is_some() || rules.encrypt.is_some() {
            return refuse(
                &obfuscate.path,
                "`#[obfuscate]` does not go with `#[sensitive]` or `#[encrypt]`; keep one",
            );
        }
        id_type(obfuscate, field.serde.ty)?;
        let mut own =
            field.serde.attrs.serialize_with().into_iter().flat_map(|with| &with.path.segments);
        if own.any(|segment| segment.ident == "none_as_default") {
            return refuse(
                &obfuscate.path,
                "the 0 that `none_as_default` writes would be read back as some other id; remove one",
            );
        }
    }
    if let Some(label) = rules.cipher().and_then(|cipher| cipher.label.as_ref())
        && u16::try_from(label.value().len()).is_err()
    {
        return refuse(label, "a label is at most 65,535 bytes; shorten it");
    }
    bypass::field(input, field)
}

/// The table of rules is one static for all of a type's instances.
fn self_in_generic(input: &Input<'_>, mask: &Mask) -> syn::Result<()> {
    let (values, generics) = (&mask.values, &input.item.generics);
    let pattern = if let Some(Pattern::Const(path)) = &values.pattern { Some(path) } else { None };
    let mut paths = values.with.iter().chain(&values.reveal).chain(pattern);
    match paths.find(|path| path.path.segments[0].ident == "Self") {
        Some(path) if generics.params.len() > generics.lifetimes().count() => refuse(
            path,
            "a rule cannot depend on the type's parameters; use a free function or const in place of `Self`",
        ),
        _ => Ok(()),
    }
}

/// Catches what the spelling shows. Behind an alias, the trait bound and a run-time check do.
fn id_type(obfuscate: &Cipher, ty: &Type) -> syn::Result<()> {
    let most = match types::head(ty) {
        Some((name, Some(inner))) if name == "Option" || name == "Vec" => {
            return id_type(obfuscate, inner);
        }
        Some((name, _)) => match name.to_string().as_str() {
            "u8" | "u16" | "i8" | "i16" | "usize" | "isize" | "f32" | "f64" | "bool" | "char"
            | "String" => {
                return refuse(
                    ty,
                    "`#[obfuscate]` needs an integer of a fixed 32 bits or more; use `u64`, or `#[encrypt(deterministic)]`",
                );
            }
            _ => types::id_bits(ty).unwrap_or(128),
        },
        None => 128,
    };
    match &obfuscate.bits {
        Some(bits) if most < 32 => {
            refuse(&bits.literal, "this type's range cannot be narrowed; remove `bits`")
        }
        Some(bits) if !(32..=most).contains(&bits.value) => {
            refuse(&bits.literal, format!("`bits` must be from 32 to {most} for this type"))
        }
        _ => Ok(()),
    }
}

/// A rule for `Deserialize` alone: a type that is only written may encrypt a `&str`.
pub fn owned_when_encrypted(input: &Input<'_>) -> syn::Result<()> {
    let mut errors = Errors::default();
    for field in input.fields().filter(|field| field.rules.encrypt.is_some()) {
        if !field.serde.attrs.skip_deserializing()
            && !field.serde.attrs.borrowed_lifetimes().is_empty()
        {
            errors.at(field.serde.ty, "a decrypted value cannot borrow from the input; use an owned type such as `String`, without `#[serde(borrow)]`");
        }
    }
    errors.finish()
}

fn needs_feature(tokens: impl quote::ToTokens, feature: &str, is_on: bool) -> syn::Result<()> {
    if is_on {
        Ok(())
    } else {
        refuse(
            tokens,
            format!(
                "this needs the `{feature}` feature; turn it on for `sensitive-core` in Cargo.toml"
            ),
        )
    }
}

fn refuse(tokens: impl quote::ToTokens, message: impl std::fmt::Display) -> syn::Result<()> {
    Err(syn::Error::new_spanned(tokens, message))
}
