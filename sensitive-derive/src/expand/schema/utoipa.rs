//! `ToSchema`, for utoipa. It goes by a type's spelling, so the copy's fields get other types.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use serde_derive_internals::attr::Default as SerdeDefault;
use syn::{DeriveInput, parse_quote};

use super::{Change, Core, as_optional_as, change, has_key, make_optional};
use crate::ast::{Field, Input};
use crate::attr::mask::{Key, Writes};
use crate::expand::copy::{self, Copy};
use crate::types;

/// Keys that speak of the Rust value. utoipa refuses them on a type that they do not fit.
const VALUE_KEYS: &[&str] = &[
    "default",
    "inline",
    "minimum",
    "maximum",
    "exclusive_minimum",
    "exclusive_maximum",
    "multiple_of",
    "min_items",
    "max_items",
];
const TEXT_KEYS: &[&str] = &["min_length", "max_length", "pattern", "format"];

/// `input` is absent for an item with mistakes, which `Sensitive` reports.
pub fn to_schema(item: &DeriveInput, input: Option<&Input<'_>>) -> TokenStream {
    let mut copy = Copy::keeping(item, &["doc", "schema"]);
    let mut stand_ins = TokenStream::new();
    if let Some(input) = input.filter(|input| input.protected().next().is_some()) {
        // With a default on the type, utoipa would publish each field's default value in the clear.
        let has_default = !matches!(input.serde.attrs.default(), SerdeDefault::None);
        copy::remove_keys(&mut copy.0.attrs, "serde", &["default"]);
        for (field, copied) in input.fields().zip(copy.fields()) {
            if has_default && field.serde.attrs.default().is_none() {
                copied.attrs.push(parse_quote!(#[serde(default)]));
            }
            stand_ins.extend(rewrite(input, field, copied));
        }
    }
    let copy = copy.0;
    quote!(const _: () = { #stand_ins #[derive(::utoipa::ToSchema)] #[#Core::vanish] #copy };)
}

/// Changes the copied field, and gives the type that stands in for it if it needs one.
fn rewrite(input: &Input<'_>, field: Field<'_>, copied: &mut syn::Field) -> Option<TokenStream> {
    let (index, change) = (field.rules.index?, change(field)?);
    if matches!(change, Change::Omitted) {
        make_optional(field, &mut copied.attrs);
    }
    if has_key(&copied.attrs, "schema", &["value_type", "schema_with"]) {
        return None;
    }
    let own = types::exposed(types::without_option(field.serde.ty));
    if matches!(change, Change::Omitted) && !field.serde.attrs.flatten() {
        copied.ty = as_optional_as(field, &quote!(#own));
        return None;
    }
    copy::remove_keys(&mut copied.attrs, "schema", VALUE_KEYS);
    if is_one_text(&change, &own) {
        copied.ty = as_optional_as(field, &quote!(String));
        return None;
    }
    copy::remove_keys(&mut copied.attrs, "schema", TEXT_KEYS);

    let name = format_ident!("{}_{}", input.item.ident, field.name());
    let holder = format_ident!("__Own{index}");
    // One schema serves all of a generic type's instances, so a parameter stands for any value.
    let own = if types::generic_parts(&own, &input.item.generics).is_empty() {
        types::with_static_lifetimes(&own)
    } else {
        parse_quote!(#Core::schema::Value)
    };
    let stand_in = format_ident!("__Field{index}");
    // In an `Option`, utoipa would put the stand-in under a `oneOf` that a null can match twice.
    let own = as_optional_as(field, &quote!(#own));
    if types::may_be_missing(field.serde.ty) {
        make_optional(field, &mut copied.attrs);
    }
    copied.ty = parse_quote!(#stand_in);
    copied.attrs.push(parse_quote!(#[schema(inline)]));
    let (rewrite, name) = (change.rewrite(field), name.to_string());
    Some(quote! {
        #[derive(::utoipa::ToSchema)]
        #[allow(dead_code)]
        struct #holder { value: #own }

        enum #stand_in {}

        impl ::utoipa::PartialSchema for #stand_in {
            fn schema() -> ::utoipa::openapi::RefOr<::utoipa::openapi::Schema> {
                let mut __named = ::std::vec::Vec::new();
                <#holder as ::utoipa::ToSchema>::schemas(&mut __named);
                let __own = <#holder as ::utoipa::PartialSchema>::schema();
                // utoipa loses parts of a schema that it reads from JSON, but writes extensions as they are.
                let mut __keywords = ::utoipa::openapi::extensions::Extensions::default();
                __keywords.extend(#rewrite.apply_to_holder(&__own, &__named));
                let mut __any = ::utoipa::openapi::Object::with_type(::utoipa::openapi::schema::SchemaType::AnyValue);
                __any.extensions = #Core::Some(__keywords);
                ::utoipa::openapi::RefOr::T(::utoipa::openapi::Schema::Object(__any))
            }
        }

        impl ::utoipa::ToSchema for #stand_in {
            fn name() -> #Core::Cow<'static, str> {
                #Core::Cow::Borrowed(#name)
            }

            fn schemas(__named: &mut ::std::vec::Vec<(::std::string::String, ::utoipa::openapi::RefOr<::utoipa::openapi::Schema>)>) {
                if (#rewrite).or_own {
                    <#holder as ::utoipa::ToSchema>::schemas(__named);
                }
            }
        }
    })
}

/// Whether a plain `String` describes the field, so that its own type needs no schema.
fn is_one_text(change: &Change<'_>, own: &syn::Type) -> bool {
    let Change::Masked(mask) = change else {
        return matches!(change, Change::Token | Change::HiddenSecret);
    };
    let owned = types::owned(own);
    match (mask.writes(), types::head(&owned)) {
        (Writes::Text | Writes::TextLeaves | Writes::TextOrOwnLeaves, Some((name, _)))
            if name == "String" =>
        {
            true
        }
        _ if mask.has(Key::Reveal) => false,
        (Writes::Text, name) => name.is_none_or(|(name, _)| name != "Value"),
        (Writes::TextLeaves, _) => types::is_primitive(&owned),
        _ => false,
    }
}
