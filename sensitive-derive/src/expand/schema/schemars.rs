//! `JsonSchema`, for schemars 1.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{Attribute, DeriveInput, LitStr, parse_quote};

use super::{Change, Core, as_optional_as, change, has_key, make_optional};
use crate::ast::{Field, Input};
use crate::expand::copy::Copy;
use crate::expand::quoted;
use crate::{attr, types};

/// `input` is absent for an item with mistakes, which `Sensitive` reports.
pub fn json_schema(item: &DeriveInput, input: Option<&Input<'_>>) -> TokenStream {
    let mut copy = Copy::keeping(item, &["doc", "schemars", "validate", "garde"]);
    let fields = input.into_iter().flat_map(Input::fields);
    let stand_ins: TokenStream = fields
        .zip(copy.field_attributes())
        .filter_map(|(field, attributes)| rewrite(field, attributes))
        .collect();
    let (library, copy) = (library(item), copy.0);
    quote! {
        const _: () = {
            use #library as __library;

            #[allow(dead_code)]
            fn __tidy(__schema: &mut __library::Schema) {
                __schema.as_object_mut().map(#Core::schema::tidy);
            }

            #stand_ins

            #[derive(__library::JsonSchema)]
            #[#Core::vanish]
            #copy
        };
    }
}

/// schemars, or where its own `crate` key says that it is.
fn library(item: &DeriveInput) -> TokenStream {
    let mut entries = attr::named(&item.attrs, "schemars").flat_map(attr::entries);
    let path = entries.find(|entry| entry[0].to_string() == "crate").and_then(|mut entry| {
        syn::parse2::<LitStr>(entry.pop().map(TokenTree::into_token_stream)?).ok()?.parse().ok()
    });
    path.unwrap_or_else(|| quote!(::schemars))
}

/// Changes the field's attributes, and gives the type that stands in for it if it needs one.
fn rewrite(field: Field<'_>, attributes: &mut Vec<Attribute>) -> Option<TokenStream> {
    let (index, change) = (field.rules.index?, change(field));
    if matches!(change, Some(Change::Omitted)) {
        make_optional(field, attributes);
    }
    if has_key(attributes, "schemars", &["with", "schema_with"]) {
        return None;
    }
    let is_validated =
        ["validate", "garde"].iter().any(|name| attr::named(attributes, name).next().is_some());
    let is_flattened = field.serde.attrs.flatten();
    attributes.push(parse_quote!(#[schemars(transform = __tidy)]));

    let own = types::exposed(types::without_option(field.serde.ty));
    let mut describe_as = |ty: TokenStream| {
        let ty = quoted(&as_optional_as(field, &ty).to_token_stream(), field);
        attributes.push(parse_quote!(#[schemars(with = #ty)]));
    };
    let change = match change? {
        Change::Token => {
            describe_as(quote!(::std::string::String));
            attributes.retain(|attribute| {
                !attribute.path().is_ident("validate") && !attribute.path().is_ident("garde")
            });
            return None;
        }
        Change::Omitted if !is_flattened => {
            if field.is_secret() {
                describe_as(own.to_token_stream());
            }
            return None;
        }
        change => change,
    };
    let name = format_ident!("__Field{index}");
    describe_as(quote!(#name<#own>));

    let (rewrite, also_when_reading) = (change.rewrite(field), matches!(change, Change::Ids));
    let mark = (is_validated && !is_flattened && !also_when_reading)
        .then(|| quote!(__written[#Core::schema::REWRITTEN] = true.into();));
    Some(quote! {
        struct #name<__T: ?::core::marker::Sized>(::core::marker::PhantomData<__T>);

        impl<__T: ?::core::marker::Sized + __library::JsonSchema> __library::JsonSchema for #name<__T> {
            fn inline_schema() -> bool {
                true
            }

            fn schema_name() -> #Core::Cow<'static, str> {
                __T::schema_name()
            }

            fn schema_id() -> #Core::Cow<'static, str> {
                #Core::Cow::Borrowed(::core::any::type_name::<Self>())
            }

            fn json_schema(__generator: &mut __library::SchemaGenerator) -> __library::Schema {
                let __own = if #is_flattened { __T::json_schema(__generator) } else { __generator.subschema_for::<__T>() };
                if __generator.contract().is_deserialize() && !#also_when_reading {
                    return __own;
                }
                #[allow(unused_mut)]
                let mut __written = #rewrite.apply(__own.as_value(), __generator.definitions());
                #mark
                ::core::convert::TryFrom::try_from(__written).unwrap_or_default()
            }
        }
    })
}
