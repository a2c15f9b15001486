//! Our `Serialize`, for an item with rules.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::copy::{self, Copy};
use super::{
    Core, Side, allow_deprecated, marker, omit, owner, quoted, read_back, shadow, without_self,
};
use crate::ast::{Field, Input};

const SIDE: Side = Side::Serialize;

pub fn serialize(input: &Input<'_>) -> TokenStream {
    let mut copy = Copy::of(input.item);
    let mut own_impls = TokenStream::new();
    for (field, attributes) in input.fields().zip(copy.field_attributes()) {
        let Some(index) = field.rules.index.filter(|_| !SIDE.skips(field)) else {
            continue;
        };
        let writer = quoted(&writer(input, field, index), field);
        let bound = SIDE.restored_bound(input, field);
        copy::rewrite(
            attributes,
            &["with", "serialize_with"],
            &quote!(serialize_with = #writer #bound),
        );
        if !input.debug_serializes(field) {
            own_impls.extend(own_impl(input, field));
        }
        if input.checks_token(field) {
            own_impls.extend(read_back::read_back(input, field, index));
        }
    }
    let derived = if omit::is_used(input) || input.options.explicit.is_some() {
        shadow::serialize(input, copy)
    } else {
        copy.vanishing(SIDE)
    };
    super::with_marker(input, SIDE, &quote!(#derived #own_impls))
}

fn writer(input: &Input<'_>, field: Field<'_>, index: usize) -> TokenStream {
    let name = match (&field.rules.encrypt, &field.rules.obfuscate) {
        _ if input.checks_token(field) && field.rules.is_partial() => {
            format_ident!("write_checked_partial")
        }
        _ if input.checks_token(field) => format_ident!("write_checked"),
        (Some(_), _) if field.rules.is_partial() => format_ident!("write_encrypted_partial"),
        (Some(_), _) => format_ident!("write_encrypted"),
        (_, Some(_)) => format_ident!("write_obfuscated"),
        _ if field.rules.is_partial() => format_ident!("write_partial"),
        _ => format_ident!("write_whole"),
    };
    super::glue_path(input, field, index, &name, SIDE)
}

/// Hands core the field's own `serialize_with`, to run inside our rule.
pub fn own_impl(input: &Input<'_>, field: Field<'_>) -> Option<TokenStream> {
    let index = field.rules.index.filter(|_| SIDE.has_own_function(field))?;
    let (marker, owner, ty) = (marker(input.item), owner(input.item), field.serde.ty);
    let body = match SIDE.own_function(field).map(|function| without_self(function, &owner)) {
        Some(function) => quote!(#function(__value, __out)),
        None => quote! {
            use #Core::{WriteAsItself as _, WriteExposed as _};
            (&#Core::MaybeSecret(__value)).write_field::<Self, #index, __S>(__out)
        },
    };
    let generics = SIDE.generics(input);
    let (impl_generics, _, where_clause) = generics.split_for_impl();
    let allow = allow_deprecated(input.item);
    Some(quote! {
        #[automatically_derived]
        #allow
        impl #impl_generics #Core::WriteAs<#ty, #owner, #index> for #marker #where_clause {
            fn write<__S: #Core::serde::Serializer>(__value: &#ty, __out: __S) -> ::core::result::Result<__S::Ok, __S::Error> {
                #body
            }
        }
    })
}
