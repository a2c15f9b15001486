//! Makes a `Serialize` or `Deserialize` impl that ignores the rules a compile error.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};

use super::{Core, Side, allow_deprecated, marker, near};
use crate::ast::Input;

impl Side {
    fn flag(self) -> TokenStream {
        match self {
            Self::Serialize => quote!(SERIALIZE),
            Self::Deserialize => quote!(DESERIALIZE),
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Serialize => "Serialize",
            Self::Deserialize => "Deserialize",
        }
    }

    fn is_guarded(self, input: &Input<'_>) -> bool {
        input.options.explicit.is_some()
            || input
                .protected()
                .any(|field| self == Self::Serialize || field.rules.reading_needs_us())
    }
}

/// Our derive's claim that the impl is ours.
pub fn mark(side: Side) -> TokenStream {
    let flag = side.flag();
    quote!(#[allow(dead_code)] impl __Marker { const #flag: bool = true; })
}

pub fn guard(input: &Input<'_>) -> TokenStream {
    if !Side::Serialize.is_guarded(input) {
        return TokenStream::new();
    }
    let marker = marker(input.item);
    let sides =
        [Side::Serialize, Side::Deserialize].into_iter().filter(|side| side.is_guarded(input));
    let guards = sides.map(|side| {
        let (flag, name) = (side.flag(), side.name());
        if input.serde.attrs.remote().is_some() {
            // A remote definition implements neither trait, so there is no impl to collide with.
            let message = format!("a `remote` type with these rules must derive `{name}`, imported from `sensitive_core`");
            return quote_spanned!(near(&input.item.ident)=> ::core::assert!(#marker::#flag, #message););
        }
        let implementors = match side {
            Side::Serialize => quote!(__T: ?::core::marker::Sized + #Core::serde::Serialize),
            Side::Deserialize => quote!('de, __T: #Core::serde::Deserialize<'de>),
        };
        overlap(input, &format!("import_{name}_from_sensitive_core"), &implementors, &quote!(#marker::#flag))
    });
    quote! {
        const _: () = {
            use #Core::NotOurs as _;
            #(#guards)*
        };
    }
}

/// Two impls that conflict if the type is among `implementors` and `allowed` is false. The
/// compiler's error shows only the trait's name, so that carries the fix.
pub fn overlap(
    input: &Input<'_>,
    advice: &str,
    implementors: &TokenStream,
    allowed: &TokenStream,
) -> TokenStream {
    let (name, advice) = (&input.item.ident, format_ident!("{advice}"));
    let (impl_generics, type_generics, where_clause) = input.item.generics.split_for_impl();
    let allow = allow_deprecated(input.item);
    quote! {
        trait #advice<const OK: bool> {}
        impl<#implementors> #advice<{ #allowed }> for __T {}
        #allow
        impl #impl_generics #advice<false> for #name #type_generics #where_clause {}
    }
}
