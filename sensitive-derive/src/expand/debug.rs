//! `#[sensitive(debug)]`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{DeriveInput, Generics, Ident, parse_quote};

use super::{Core, Side, allow_deprecated, marker, near, serialize, shapes};
use crate::ast::{Field, Input};
use crate::attr::container::Options;
use crate::attr::mask::{Mask, Rule};
use crate::types;

pub fn debug(input: &Input<'_>, key: &Ident) -> TokenStream {
    let names = input.variants().iter().map(|variant| &variant.ident).chain([&input.item.ident]);
    let shapes = shapes(input);
    let arms =
        shapes.iter().zip(names).map(|((path, fields), name)| arm(input, path, name, fields));
    let own_impls = input
        .fields()
        .filter(|field| input.debug_serializes(*field))
        .filter_map(|field| serialize::own_impl(input, field));
    let debug = debug_impl(input.item, &generics(input), key, &quote!(match *self { #(#arms)* }));
    quote!(#debug #(#own_impls)*)
}

/// For an item with mistakes, so that its `{:?}` gives no further error.
pub fn stub(item: &DeriveInput) -> Option<TokenStream> {
    let key = Options::parse(&item.attrs).ok()?.debug?;
    Some(debug_impl(item, &item.generics, &key, &quote!(::core::unreachable!())))
}

fn debug_impl(
    item: &DeriveInput,
    generics: &Generics,
    key: &Ident,
    body: &TokenStream,
) -> TokenStream {
    let name = &item.ident;
    let (impl_generics, type_generics, where_clause) = generics.split_for_impl();
    let allow = allow_deprecated(item);
    quote_spanned! {near(key)=>
        #[automatically_derived]
        #allow
        impl #impl_generics ::core::fmt::Debug for #name #type_generics #where_clause {
            fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                #body
            }
        }
    }
}

fn generics(input: &Input<'_>) -> Generics {
    let has_own = |field| input.debug_serializes(field) && Side::Serialize.has_own_function(field);
    let mut generics = if input.fields().any(has_own) {
        Side::Serialize.generics(input)
    } else {
        input.item.generics.clone()
    };
    for field in input.fields() {
        let bound = match field.rules.index {
            None if field.rules.nested => quote!(::core::fmt::Debug + #Core::Strict),
            None => quote!(::core::fmt::Debug),
            Some(_) if input.debug_serializes(field) && !has_own(field) => {
                quote!(#Core::serde::Serialize)
            }
            Some(_) => continue,
        };
        for ty in types::generic_parts(field.serde.ty, &input.item.generics) {
            generics.make_where_clause().predicates.push(parse_quote!(#ty: #bound));
        }
    }
    generics
}

fn arm(input: &Input<'_>, path: &TokenStream, name: &Ident, fields: &[Field<'_>]) -> TokenStream {
    let name = name.unraw().to_string();
    // A packed struct's fields cannot be borrowed, only copied.
    let packed = input.serde.attrs.is_packed();
    let (mut bindings, mut entries) = (TokenStream::new(), TokenStream::new());
    for (position, field) in fields.iter().enumerate() {
        let (member, binding) = (&field.serde.member, format_ident!("__field{position}"));
        bindings.extend(if packed {
            quote!(#member: #binding,)
        } else {
            quote!(#member: ref #binding,)
        });
        if field.rules.rule() == Some(Rule::Omit) {
            continue;
        }
        let shown =
            shown(input, *field, &if packed { quote!(&#binding) } else { quote!(#binding) });
        let label = field.is_named().then(|| field.name()).into_iter();
        entries.extend(quote_spanned!(near(field.serde.ty)=> .field(#(#label,)* &#shown)));
    }
    let builder = if fields.first().is_some_and(Field::is_named) {
        quote!(debug_struct)
    } else {
        quote!(debug_tuple)
    };
    quote!(#path { #bindings } => __f.#builder(#name) #entries .finish(),)
}

/// What is printed for a field. A value that is hidden whole needs no trait at all.
fn shown(input: &Input<'_>, field: Field<'_>, value: &TokenStream) -> TokenStream {
    let (Some(index), ty) = (field.rules.index, field.serde.ty) else {
        return value.clone();
    };
    if !field.rules.is_partial() {
        let text = field.rules.mask.as_ref().map_or_else(|| quote!("****"), Mask::fixed_value);
        return if types::is_option(ty) {
            quote!(::core::option::Option::as_ref(#value).map(|_| #text))
        } else {
            quote!(#text)
        };
    }
    let spec = quote!(&<Self as ::sensitive_core::Sensitive>::protected_fields()[#index]);
    if !Side::Serialize.has_own_function(field) {
        return quote!(#Core::MaskedDebug(#spec, #value));
    }
    let marker = marker(input.item);
    quote!(#Core::MaskedDebug(#spec, &#Core::Written::<#marker, #ty, Self, #index>::new(#value)))
}
