//! Our `Deserialize`, for an item with rules.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::copy::{self, Copy};
use super::{Core, Side, allow_deprecated, bounds, marker, owner, quoted, shadow, without_self};
use crate::ast::{Field, Input};
use crate::types;

const SIDE: Side = Side::Deserialize;

pub fn deserialize(input: &Input<'_>) -> TokenStream {
    let mut copy = Copy::of(input.item);
    let mut own_impls = TokenStream::new();
    for (field, attributes) in input.fields().zip(copy.field_attributes()) {
        let Some(index) = field.rules.index.filter(|_| !SIDE.skips(field)) else {
            continue;
        };
        let reader = quoted(&reader(input, field, index), field);
        let bound = SIDE.restored_bound(input, field);
        let default = is_none_when_missing(input, field)
            .then(|| quote!(, default = "::core::default::Default::default"));
        copy::rewrite(
            attributes,
            &["with", "deserialize_with"],
            &quote!(deserialize_with = #reader #bound #default),
        );
        own_impls.extend(own_impl(input, field, index));
    }
    let derived = match input.options.explicit {
        Some(_) => shadow::deserialize(input, copy),
        None => copy.vanishing(SIDE),
    };
    super::with_marker(input, SIDE, &quote!(#derived #own_impls))
}

fn reader(input: &Input<'_>, field: Field<'_>, index: usize) -> TokenStream {
    let name = match (&field.rules.encrypt, &field.rules.obfuscate, field.rules.rejects_masked()) {
        (_, _, true) if field.rules.is_at_rest() => format_ident!("read_at_rest_rejecting"),
        _ if field.rules.is_at_rest() => format_ident!("read_at_rest"),
        (Some(_), _, true) => format_ident!("read_encrypted_rejecting"),
        (Some(_), _, false) => format_ident!("read_encrypted"),
        (_, Some(_), _) => format_ident!("read_obfuscated"),
        (_, _, true) => format_ident!("read_rejecting"),
        _ => format_ident!("read_masked"),
    };
    super::glue_path(input, field, index, &name, SIDE)
}

/// Whether serde would read the field as `None` when missing, which `deserialize_with` turns off.
fn is_none_when_missing(input: &Input<'_>, field: Field<'_>) -> bool {
    let (own, container) = (&field.serde.attrs, &input.serde.attrs);
    types::may_be_missing(field.serde.ty)
        && field.is_named()
        && own.deserialize_with().is_none()
        && own.default().is_none()
        && container.default().is_none()
        && !own.flatten()
        && !container.transparent()
}

/// The path of the field's own `deserialize_with`.
pub fn own_reader(input: &Input<'_>, field: Field<'_>) -> Option<TokenStream> {
    let function = SIDE.own_function(field)?;
    let segments = &function.path.segments;
    // For `#[serde(borrow)]` on a `Cow`, serde names a private function of its own.
    Some(match segments.last() {
        Some(borrow_cow) if segments[0].ident == "_serde" => quote!(#Core::#borrow_cow),
        _ => without_self(function, &owner(input.item)),
    })
}

/// Hands core the field's own `deserialize_with`, to run inside our rule.
fn own_impl(input: &Input<'_>, field: Field<'_>, index: usize) -> Option<TokenStream> {
    let function = own_reader(input, field)?;
    let (marker, owner, ty) = (marker(input.item), owner(input.item), field.serde.ty);
    let (generics, de) = (SIDE.generics(input), bounds::de_lifetime(input));
    let (impl_generics, _, where_clause) = generics.split_for_impl();
    let allow = allow_deprecated(input.item);
    Some(quote! {
        #[automatically_derived]
        #allow
        impl #impl_generics #Core::ReadAs<#de, #ty, #owner, #index> for #marker #where_clause {
            fn read<__D: #Core::serde::Deserializer<#de>>(__input: __D) -> ::core::result::Result<#ty, __D::Error> {
                #function(__input)
            }
        }
    })
}
