//! Impls that do something before serde's own code runs.
//!
//! `omit` must look at the serializer, which a skip predicate cannot see, and `explicit` must look
//! at the view. So serde derives for a shadow of the item, as `remote`, and our impl calls that.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use serde_derive_internals::attr::Default as SerdeDefault;
use syn::ext::IdentExt;
use syn::{DeriveInput, parse_quote};

use super::copy::{self, Copy};
use super::{Core, Side, allow_deprecated, bounds, omit, shapes};
use crate::ast::Input;

/// The type whose values are written and read.
fn target(input: &Input<'_>) -> TokenStream {
    let remote = input.serde.attrs.remote();
    remote.map_or_else(|| input.item.ident.to_token_stream(), ToTokens::to_token_stream)
}

fn shadow(input: &Input<'_>, mut copy: Copy, serialized_name: &str) -> DeriveInput {
    // The shadow stays, and an unmet `expect` on it would warn.
    copy.retain(|attribute| !attribute.path().is_ident("expect"));
    let (mut shadow, target) = (copy.0, target(input).to_string());
    shadow.ident = format_ident!("__Shadow");
    shadow.vis = syn::Visibility::Inherited;
    let keys = quote!(remote = #target, rename = #serialized_name);
    copy::rewrite(&mut shadow.attrs, &["remote", "rename"], &keys);
    shadow
}

pub fn serialize(input: &Input<'_>, mut copy: Copy) -> TokenStream {
    let predicates = omit::predicates(input, &mut copy);
    let shadow = shadow(input, copy, &input.serde.attrs.name().serialize_name().value);
    let generics = Side::Serialize.generics(input);
    let (impl_generics, type_generics, where_clause) = generics.split_for_impl();
    let (name, turbofish) = (&input.item.ident, type_generics.as_turbofish());

    let result = quote!(::core::result::Result<__S::Ok, __S::Error>);
    let body = |value| quote!(#Core::noting_format(__out, |__out| __Shadow #turbofish::serialize(#value, __out)));
    let outer = if input.serde.attrs.remote().is_some() {
        let (visibility, target) = (&input.item.vis, target(input));
        let (used, body) = (pretend_used(input), body(quote!(__value)));
        quote! {
            impl #impl_generics #name #type_generics #where_clause {
                #visibility fn serialize<__S: #Core::serde::Serializer>(__value: &#target #type_generics, __out: __S) -> #result {
                    #used
                    #body
                }
            }
        }
    } else {
        let (body, type_name) = (body(quote!(self)), name.unraw().to_string());
        let check = (input.options.explicit.as_ref())
            .map(|_| quote!(#Core::require_view_to_write::<__S::Error>(#type_name)?;));
        quote! {
            #[automatically_derived]
            impl #impl_generics #Core::serde::Serialize for #name #type_generics #where_clause {
                fn serialize<__S: #Core::serde::Serializer>(&self, __out: __S) -> #result {
                    #check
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

/// For an `explicit` type.
pub fn deserialize(input: &Input<'_>, copy: Copy) -> TokenStream {
    let mut shadow = shadow(input, copy, &input.serde.attrs.name().deserialize_name().value);
    let (name, type_generics) = (&input.item.ident, input.item.generics.split_for_impl().1);
    let mut generics = Side::Deserialize.generics(input);
    if matches!(input.serde.attrs.default(), SerdeDefault::Default) {
        // Serde would ask this of the shadow.
        let default = parse_quote!(#name #type_generics: ::core::default::Default);
        generics.make_where_clause().predicates.push(default);
        let function = quote!(default = "::core::default::Default::default");
        copy::rewrite(&mut shadow.attrs, &["default"], &function);
        let predicates = generics.make_where_clause().predicates.to_token_stream().to_string();
        copy::rewrite(&mut shadow.attrs, &["bound"], &quote!(bound = #predicates));
    }
    let (impl_generics, _, where_clause) = generics.split_for_impl();
    let (de, turbofish) = (bounds::de_lifetime(input), type_generics.as_turbofish());
    let (type_name, allow) = (name.unraw().to_string(), allow_deprecated(input.item));
    quote! {
        #allow
        const _: () = {
            #[derive(#Core::serde::Deserialize)]
            #[allow(dead_code)]
            #shadow

            #[automatically_derived]
            impl #impl_generics #Core::serde::Deserialize<#de> for #name #type_generics #where_clause {
                fn deserialize<__D: #Core::serde::Deserializer<#de>>(__input: __D) -> ::core::result::Result<Self, __D::Error> {
                    #Core::require_view_to_read::<__D::Error>(#type_name)?;
                    __Shadow #turbofish::deserialize(__input)
                }
            }
        };
    }
}

/// A `remote` definition is never built or read, and only its shadow gets serde's excuse for that.
fn pretend_used(input: &Input<'_>) -> TokenStream {
    let uses = shapes(input).into_iter().map(|(path, fields)| {
        let members = fields.iter().map(|field| &field.serde.member);
        let names: Vec<_> = (0..fields.len()).map(|n| format_ident!("__field{n}")).collect();
        let whole = quote!(#path { #(#members: #names),* });
        quote!(if let ::core::option::Option::Some(#whole) = ::core::option::Option::None::<Self> { let _ = #whole; })
    });
    quote!(#(#uses)*)
}
