//! `#[sensitive(strict)]` on a type, and `#[sensitive(nested)]` on a field.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Generics, parse_quote};

use super::{Core, allow_deprecated, guard, near};
use crate::ast::Input;
use crate::types;

pub fn strict(input: &Input<'_>) -> Option<TokenStream> {
    let is_strict = input.options.strict.is_some();
    let nested = input.fields().filter(|field| field.rules.nested).map(|field| field.serde.ty);
    let demands: Vec<_> =
        nested.map(|ty| quote_spanned!(near(ty)=> #Core::require_strict::<#ty>();)).collect();
    if !is_strict && demands.is_empty() {
        return None;
    }

    let (name, generics) = (&input.item.ident, generics(input));
    let (impl_generics, type_generics, where_clause) = generics.split_for_impl();
    let claim = is_strict.then(
        || quote!(impl #impl_generics #Core::Strict for #name #type_generics #where_clause {}),
    );
    let no_other_debug = (is_strict && input.options.debug.is_none()).then(|| {
        let advice = "strict_refuses_this_Debug_so_use_sensitive_debug";
        let implementors = quote!(__T: ?::core::marker::Sized + ::core::fmt::Debug);
        guard::overlap(input, advice, &implementors, &quote!(false))
    });
    let allow = allow_deprecated(input.item);
    Some(quote! {
        #allow
        const _: () = {
            #claim
            #no_other_debug
            #[allow(dead_code)]
            fn __nested #impl_generics(_: &#name #type_generics) #where_clause { #(#demands)* }
        };
    })
}

fn generics(input: &Input<'_>) -> Generics {
    let mut generics = input.item.generics.clone();
    for field in input.fields().filter(|field| field.rules.nested) {
        for ty in types::generic_parts(field.serde.ty, &input.item.generics) {
            generics.make_where_clause().predicates.push(parse_quote!(#ty: #Core::Strict));
        }
    }
    generics
}
