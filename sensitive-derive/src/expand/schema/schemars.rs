//! `JsonSchema`, for schemars 1.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use serde_derive_internals::attr::Default as SerdeDefault;
use syn::{Attribute, DeriveInput, ExprPath, Type, parse_quote};

use super::{Change, Core, as_optional_as, change, code_of, library, make_optional, value_of};
use crate::ast::{Field, Input};
use crate::expand::copy::{self, Copy};
use crate::expand::quoted;
use crate::types;

/// The keys that put limits on the Rust value.
const LIMITS: &[&str] = &[
    "contains", "email", "inner", "ip", "ipv4", "ipv6", "length", "pattern", "range", "regex",
    "url",
];

/// `input` is absent for an item with mistakes, which `Sensitive` reports.
pub fn json_schema(item: &DeriveInput, input: Option<&Input<'_>>) -> TokenStream {
    let mut copy = Copy::keeping(item, &["doc", "schemars", "validate", "garde"]);
    let mut stand_ins = TokenStream::new();
    if let Some(input) = input {
        for (field, attributes) in input.fields().zip(copy.field_attributes()) {
            match field.rules.index {
                Some(index) => stand_ins.extend(rewrite(field, index, attributes)),
                None => attributes.extend(guard_default(input, field)),
            }
        }
    }
    let (library, copy) = (library(item, "schemars", quote!(::schemars)), copy.0);
    quote! {
        const _: () = {
            use #library as __library;

            #[allow(dead_code)]
            fn __tidy(__schema: &mut __library::Schema) {
                __schema.as_object_mut().map(#Core::schema::schemars::tidy);
            }

            #stand_ins

            #[derive(__library::JsonSchema)]
            #[#Core::vanish]
            #copy
        };
    }
}

/// Removes the default of a field with no rule, if its type protects a part of that value.
fn guard_default(input: &Input<'_>, field: Field<'_>) -> Option<Attribute> {
    let (attrs, ty, member) = (&field.serde.attrs, field.serde.ty, &field.serde.member);
    let is_member = field.is_named() && !attrs.flatten() && !input.serde.attrs.transparent();
    if !is_member || attrs.skip_serializing() || types::is_primitive(ty) {
        return None;
    }
    let of_type = || default_value(&input.item.attrs, input.serde.attrs.default(), &quote!(Self));
    let default = default_value(&field.serde.original.attrs, attrs.default(), &quote!(<#ty>))
        .or_else(|| of_type().map(|whole| quote!(#whole.#member)))?;
    Some(parse_quote! {
        #[schemars(transform = |__schema: &mut __library::Schema| {
            #[allow(unused_imports)]
            use #Core::schema::{NotSerialized as _, Serialized as _};
            if (&#Core::schema::DefaultValue(&#default)).is_protected() {
                __schema.remove("default");
            }
        })]
    })
}

/// The expression that schemars takes a default from. Its own key comes before serde's.
fn default_value(own: &[Attribute], serde: &SerdeDefault, ty: &TokenStream) -> Option<TokenStream> {
    let function = match (value_of(own, "schemars", "default"), serde) {
        (Some(_), _) => code_of::<ExprPath>(own, "schemars", "default"),
        (None, SerdeDefault::Path(function)) => Some(function.clone()),
        (None, SerdeDefault::Default) => None,
        (None, SerdeDefault::None) => return None,
    };
    Some(function.map_or_else(|| quote!(#ty::default()), |function| quote!(#function())))
}

/// Changes a protected field's attributes, and gives the type that stands in for it if it needs one.
fn rewrite(field: Field<'_>, index: usize, attributes: &mut Vec<Attribute>) -> Option<TokenStream> {
    attributes.push(parse_quote!(#[schemars(transform = __tidy)]));
    let change = change(field)?;
    let is_omitted = matches!(change, Change::Omitted);
    if is_omitted {
        make_optional(field, attributes);
    }
    if value_of(attributes, "schemars", "schema_with").is_some() {
        // With no stand-in to tell the direction, the limits go from both.
        for name in ["schemars", "validate", "garde"] {
            copy::remove_keys(attributes, name, LIMITS);
        }
        return None;
    }

    let stated = code_of::<Type>(attributes, "schemars", "with");
    let whole = stated.as_ref().unwrap_or(field.serde.ty);
    let own = match change {
        Change::Token if stated.is_none() => parse_quote!(::std::string::String),
        _ => types::exposed(types::without_option(whole)),
    };
    let mut describe_as = |ty: TokenStream| {
        let ty = quoted(&as_optional_as(whole, &ty).to_token_stream(), field);
        copy::remove_keys(attributes, "schemars", &["with"]);
        attributes.push(parse_quote!(#[schemars(with = #ty)]));
    };
    if is_omitted && !field.serde.attrs.flatten() {
        if field.is_secret() {
            describe_as(own.to_token_stream());
        }
        return None;
    }
    let name = format_ident!("__Field{index}");
    describe_as(quote!(#name<#own>));

    let also_in_requests = matches!(change, Change::Token | Change::Ids);
    let rewrite = if stated.is_some() { Change::Stated } else { change }.rewrite(field, false);
    let is_flattened = field.serde.attrs.flatten();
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
                let __rewrite = (#also_in_requests || __generator.contract().is_serialize()).then_some(#rewrite);
                let __schema = #Core::schema::schemars::describe(__own.to_value(), __generator.definitions_mut(), __rewrite, #is_flattened);
                ::core::convert::TryFrom::try_from(__schema).unwrap_or_default()
            }
        }
    })
}
