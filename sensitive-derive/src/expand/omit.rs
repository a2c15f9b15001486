//! `Serialize` for an item with `omit`.
//!
//! Whether a field can be left out depends on the format, which a skip predicate cannot see. So
//! serde derives for a shadow of the item, as `remote`, and our impl looks at the serializer first.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

use super::copy::{self, Copy};
use super::{Core, Side, allow_deprecated, owner, quoted, without_self};
use crate::ast::{Field, Input};
use crate::attr::mask::Rule;

fn omitted_index(field: Field<'_>) -> Option<usize> {
    field
        .rules
        .index
        .filter(|_| field.rules.rule() == Some(Rule::Omit) && !Side::Serialize.skips(field))
}

pub fn is_used(input: &Input<'_>) -> bool {
    input.fields().any(|field| omitted_index(field).is_some())
}

pub fn serialize(input: &Input<'_>, mut copy: Copy) -> TokenStream {
    let (name, owner) = (&input.item.ident, owner(input.item));
    let turbofish = input.item.generics.split_for_impl().1;
    let turbofish = turbofish.as_turbofish();
    let mut predicates = TokenStream::new();
    for (field, attributes) in input.fields().zip(copy.field_attributes()) {
        // In the shadow's impl, the user's `Self` would be the shadow.
        if let Some(getter) = field.serde.attrs.getter() {
            let getter = quoted(&without_self(getter, &owner), field);
            copy::rewrite(attributes, &["getter"], &quote!(getter = #getter));
        }
        let own = field.serde.attrs.skip_serializing_if().map(|path| without_self(path, &owner));
        let path = match (omitted_index(field), own) {
            (Some(index), own) => {
                let (function, ty) = (format_ident!("__skip_{index}"), field.serde.ty);
                let own = own.map(|own| quote!(|| #own(__value)));
                predicates.extend(quote!(fn #function(__value: &#ty) -> bool { #Core::is_omitted::<__Marker, #index>() #own }));
                quote!(__Shadow #turbofish::#function)
            }
            (None, Some(own)) => own,
            (None, None) => continue,
        };
        let path = quoted(&path, field);
        copy::rewrite(attributes, &["skip_serializing_if"], &quote!(skip_serializing_if = #path));
    }

    let remote = input.serde.attrs.remote();
    let target = remote.map_or_else(|| name.to_token_stream(), ToTokens::to_token_stream);
    let (target_text, serialized_name) =
        (target.to_string(), &input.serde.attrs.name().serialize_name().value);
    // The shadow stays, and an unmet `expect` on it would warn.
    copy.retain(|attribute| !attribute.path().is_ident("expect"));
    let mut shadow = copy.0;
    shadow.ident = format_ident!("__Shadow");
    shadow.vis = syn::Visibility::Inherited;
    copy::rewrite(
        &mut shadow.attrs,
        &["remote", "rename"],
        &quote!(remote = #target_text, rename = #serialized_name),
    );

    let generics = Side::Serialize.generics(input);
    let (impl_generics, type_generics, where_clause) = generics.split_for_impl();

    let result = quote!(::core::result::Result<__S::Ok, __S::Error>);
    let body = |value| quote!(#Core::noting_format(__out, |__out| __Shadow #turbofish::serialize(#value, __out)));
    let outer = if remote.is_some() {
        let (visibility, used, body) =
            (&input.item.vis, pretend_used(input), body(quote!(__value)));
        quote! {
            impl #impl_generics #name #type_generics #where_clause {
                #visibility fn serialize<__S: #Core::serde::Serializer>(__value: &#target #type_generics, __out: __S) -> #result {
                    #used
                    #body
                }
            }
        }
    } else {
        let body = body(quote!(self));
        quote! {
            #[automatically_derived]
            impl #impl_generics #Core::serde::Serialize for #name #type_generics #where_clause {
                fn serialize<__S: #Core::serde::Serializer>(&self, __out: __S) -> #result {
                    #body
                }
            }
        }
    };
    let allow = allow_deprecated(input.item);
    quote! {
        #allow
        const _: () = {
            #[derive(#Core::serde::Serialize)]
            #shadow

            impl #impl_generics __Shadow #type_generics #where_clause {
                #predicates
            }

            #outer
        };
    }
}

/// A `remote` definition is never built or read, and only its shadow gets serde's excuse for that.
fn pretend_used(input: &Input<'_>) -> TokenStream {
    let uses = super::shapes(input).into_iter().map(|(path, fields)| {
        let members = fields.iter().map(|field| &field.serde.member);
        let names: Vec<_> = (0..fields.len()).map(|n| format_ident!("__field{n}")).collect();
        let whole = quote!(#path { #(#members: #names),* });
        quote!(if let ::core::option::Option::Some(#whole) = ::core::option::Option::None::<Self> { let _ = #whole; })
    });
    quote!(#(#uses)*)
}
