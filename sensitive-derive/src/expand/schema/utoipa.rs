//! `ToSchema`, for utoipa. It goes by a type's spelling, so the copy's fields get other types.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use sensitive_internals::guesses::text_formats;
use serde_derive_internals::attr::Default as SerdeDefault;
use syn::{Attribute, Data, DeriveInput, ExprPath, Type, parse_quote};

use super::{Change, Core, as_optional_as, change, code_of, make_optional, value_of};
use crate::ast::{Field, Input};
use crate::attr::mask::{Key, Writes};
use crate::expand::copy::{self, Copy};
use crate::types;

/// The keys that hold for the Rust value, and not for a mask or a token.
const LIMITS: &[&str] = &[
    "content_encoding",
    "content_media_type",
    "exclusive_maximum",
    "exclusive_minimum",
    "format",
    "max_items",
    "max_length",
    "maximum",
    "min_items",
    "min_length",
    "minimum",
    "multiple_of",
    "pattern",
];

/// `input` is absent for an item with mistakes, which `Sensitive` reports.
pub fn to_schema(item: &DeriveInput, input: Option<&Input<'_>>) -> TokenStream {
    let mut copy = Copy::keeping(item, &["doc", "schema"]);
    let mut stand_ins = TokenStream::new();
    if let Some(input) = input {
        guard_defaults(input, &mut copy);
        for (position, field) in input.fields().enumerate() {
            stand_ins.extend(rewrite(input, field, position, &mut copy));
        }
    }
    let copy = copy.0;
    quote!(const _: () = { #stand_ins #[derive(::utoipa::ToSchema)] #[#Core::vanish] #copy };)
}

/// utoipa publishes a default as serde writes it, and a type's default as that of each field. So a
/// protected field gets none, and any other's is masked, since its type may have rules.
fn guard_defaults(input: &Input<'_>, copy: &mut Copy) {
    let (name, has_rules) = (&input.item.ident, input.protected().next().is_some());
    let serde_default = !matches!(input.serde.attrs.default(), SerdeDefault::None);
    let schema_default = value_of(&input.item.attrs, "schema", "default").is_some();
    let fields_inherit = schema_default || (serde_default && !has_rules);
    if has_rules {
        copy::remove_keys(&mut copy.0.attrs, "serde", &["default"]);
        copy::remove_keys(&mut copy.0.attrs, "schema", &["default"]);
    }
    for (position, field) in input.fields().enumerate() {
        if has_rules && serde_default && field.serde.attrs.default().is_none() {
            copied(copy, position).attrs.push(parse_quote!(#[serde(default)]));
        }
        if field.rules.index.is_some() {
            if let Some(variant) = variant_attributes(copy, field) {
                copy::remove_keys(variant, "schema", &["default"]);
            }
            copy::remove_keys(&mut copied(copy, position).attrs, "schema", &["default"]);
            continue;
        }
        let (attributes, member) = (attributes_for(copy, field, position), &field.serde.member);
        let inherits = field.variant.is_none()
            && match value_of(attributes, "schema", "default") {
                Some(stated) => {
                    stated.is_empty() && input.fields().count() == 1 && !field.is_named()
                }
                None => fields_inherit && field.is_named(),
            };
        let function = value_of(attributes, "schema", "default").map(syn::parse2::<ExprPath>);
        let default = match function {
            Some(Ok(function)) => quote!(#function()),
            _ if inherits => quote!(#name::default().#member),
            _ => continue,
        };
        copy::remove_keys(attributes, "schema", &["default"]);
        attributes.push(
            parse_quote!(#[schema(default = json!(#Core::schema::masked_default(&#default)))]),
        );
    }
}

fn copied(copy: &mut Copy, position: usize) -> &mut syn::Field {
    copy.fields().nth(position).expect("the copy has the item's fields")
}

fn variant_attributes<'a>(copy: &'a mut Copy, field: Field<'_>) -> Option<&'a mut Vec<Attribute>> {
    let (Data::Enum(data), Some(variant)) = (&mut copy.0.data, field.variant) else { return None };
    Some(&mut data.variants.iter_mut().find(|copied| copied.ident == variant.ident)?.attrs)
}

/// Where utoipa reads a field's keys. Those of a field with no name are on its type or variant.
fn attributes_for<'a>(
    copy: &'a mut Copy,
    field: Field<'_>,
    position: usize,
) -> &'a mut Vec<Attribute> {
    match (field.is_named(), field.variant) {
        (true, _) => &mut copied(copy, position).attrs,
        (false, Some(_)) => {
            variant_attributes(copy, field).expect("the copy has the item's variants")
        }
        (false, None) => &mut copy.0.attrs,
    }
}

/// Changes a protected field of the copy, and gives the type that stands in for it if it needs one.
fn rewrite(
    input: &Input<'_>,
    field: Field<'_>,
    position: usize,
    copy: &mut Copy,
) -> Option<TokenStream> {
    let (index, change) = (field.rules.index?, change(field)?);
    let (whole, attributes) = (field.serde.ty, attributes_for(copy, field, position));
    let mut own = types::exposed(types::without_option(whole));

    // One schema serves both directions, and no request can have a column type of its own.
    let is_sent_too = input.options.column.is_some() && matches!(change, Change::Masked(_));
    let format = is_sent_too.then(|| take_format(attributes, &mut own)).flatten();
    let is_stated = ["value_type", "schema_with"]
        .iter()
        .any(|key| value_of(attributes, "schema", key).is_some());
    let is_omitted = matches!(change, Change::Omitted);
    copy::remove_keys(attributes, "schema", if is_omitted { &["required"] } else { LIMITS });

    let copied = copied(copy, position);
    if is_omitted {
        make_optional(field, &mut copied.attrs);
    }
    if is_stated {
        return None;
    }
    if is_omitted && !field.serde.attrs.flatten() {
        copied.ty = as_optional_as(whole, &own.to_token_stream());
        return None;
    }
    copy::remove_keys(&mut copied.attrs, "schema", &["inline"]);
    let is_sent_as_number = is_sent_too && types::is_primitive(&own) && !is_string(&own);
    if is_one_text(&change, &own) && format.is_none() && !is_sent_as_number {
        copied.ty = as_optional_as(whole, &quote!(String));
        return None;
    }

    let (holder, stand_in) = (format_ident!("__Own{index}"), format_ident!("__Field{index}"));
    // One schema serves all of a generic type's instances, so a parameter stands for any value.
    let own = if types::generic_parts(&own, &input.item.generics).is_empty() {
        types::with_static_lifetimes(&own)
    } else {
        parse_quote!(#Core::schema::Value)
    };
    // In an `Option`, utoipa would put the stand-in under a `oneOf` that a null can match twice.
    let own = as_optional_as(whole, &own.to_token_stream());
    if types::may_be_missing(whole) && !is_omitted {
        make_optional(field, &mut copied.attrs);
    }
    copied.ty = parse_quote!(#stand_in);
    copied.attrs.push(parse_quote!(#[schema(inline)]));
    let (rewrite, name) =
        (change.rewrite(field, is_sent_too), format!("{}_{}", input.item.ident, field.name()));
    let schema = quote!(::utoipa::openapi::RefOr<::utoipa::openapi::Schema>);
    Some(quote! {
        #[derive(::utoipa::ToSchema)]
        #[allow(dead_code)]
        struct #holder { #format value: #own }

        enum #stand_in {}

        impl #stand_in {
            fn named() -> ::std::vec::Vec<(::std::string::String, #schema)> {
                let mut __named = ::std::vec::Vec::new();
                <#holder as ::utoipa::ToSchema>::schemas(&mut __named);
                __named
            }

            // utoipa loses parts of a schema that it reads from JSON, but writes extensions as they are.
            fn of(__keywords: impl ::core::iter::IntoIterator<Item = (::std::string::String, #Core::schema::Value)>) -> #schema {
                let mut __any = ::utoipa::openapi::Object::with_type(::utoipa::openapi::schema::SchemaType::AnyValue);
                __any.extensions.get_or_insert_default().extend(__keywords);
                ::utoipa::openapi::RefOr::T(::utoipa::openapi::Schema::Object(__any))
            }
        }

        impl ::utoipa::PartialSchema for #stand_in {
            fn schema() -> #schema {
                let __own = <#holder as ::utoipa::PartialSchema>::schema();
                Self::of(#Core::schema::utoipa::describe(&__own, &Self::named(), #rewrite))
            }
        }

        impl ::utoipa::ToSchema for #stand_in {
            fn name() -> #Core::Cow<'static, str> {
                #Core::Cow::Borrowed(#name)
            }

            fn schemas(__named: &mut ::std::vec::Vec<(::std::string::String, #schema)>) {
                if (#rewrite).or_own {
                    for (__name, __own) in Self::named() {
                        __named.push((__name, #Core::schema::utoipa::without_defaults(&__own).map_or(__own, Self::of)));
                    }
                }
            }
        }
    })
}

/// The `format` of what a client sends, as an attribute, if it is stated or `own` is a date. `own`
/// then becomes a type that utoipa knows with none of its features.
fn take_format(attributes: &mut [Attribute], own: &mut Type) -> Option<Attribute> {
    let guessed = || text_formats::of(&types::head(own)?.0.to_string())?.parse().ok();
    let format = value_of(attributes, "schema", "format").or_else(guessed)?;
    match code_of(attributes, "schema", "value_type") {
        Some(stated) => {
            copy::remove_keys(attributes, "schema", &["value_type"]);
            *own = types::without_option(&stated).clone();
        }
        None if types::is_primitive(own) => {}
        None => *own = parse_quote!(String),
    }
    Some(parse_quote!(#[schema(format = #format)]))
}

fn is_string(ty: &Type) -> bool {
    types::head(ty).is_some_and(|(name, _)| name == "String")
}

/// Whether a plain `String` describes the field, so that its own type needs no schema.
fn is_one_text(change: &Change<'_>, own: &Type) -> bool {
    let Change::Masked(mask) = change else {
        return matches!(change, Change::Token | Change::HiddenSecret);
    };
    let owned = types::owned(own);
    match (mask.writes(), types::head(&owned)) {
        (Writes::Text | Writes::TextLeaves | Writes::TextOrOwnLeaves, _) if is_string(&owned) => {
            true
        }
        _ if mask.has(Key::Reveal) => false,
        (Writes::Text, name) => name.is_none_or(|(name, _)| name != "Value"),
        (Writes::TextLeaves, _) => types::is_primitive(&owned),
        _ => false,
    }
}
