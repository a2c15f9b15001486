//! How core reads a field back, to check it before it is stored as a token.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};

use super::{Core, Side, allow_deprecated, deserialize, near, owner};
use crate::ast::{Field, Input};
use crate::types;

pub fn read_back(input: &Input<'_>, field: Field<'_>, index: usize) -> TokenStream {
    let (owner, read) = (owner(input.item), read(input, field, index));
    let (generics, allow) = (Side::Serialize.generics(input), allow_deprecated(input.item));
    let (impl_generics, _, where_clause) = generics.split_for_impl();
    quote! {
        #[automatically_derived]
        #allow
        impl #impl_generics #Core::ReadBack<#owner, #index> for __Marker #where_clause { #read }
    }
}

fn read(input: &Input<'_>, field: Field<'_>, index: usize) -> Option<TokenStream> {
    let (ty, owned) = (field.serde.ty, types::owned(field.serde.ty));
    let own_reader = deserialize::own_reader(input, field);
    let has_own = own_reader.is_some() || Side::Serialize.own_function(field).is_some();
    // A function for a borrowed type has no owned value to work on.
    let borrows = owned.to_token_stream().to_string() != ty.to_token_stream().to_string();
    if Side::Deserialize.skips(field) || if has_own { borrows } else { types::is_primitive(&owned) }
    {
        return None;
    }
    let reader =
        own_reader.unwrap_or_else(|| quote_spanned!(near(ty)=> #Core::read_back::<#owned, _>));
    let written = if Side::Serialize.has_own_function(field) {
        let owner = owner(input.item);
        quote!(#Core::Written::<__Marker, #ty, #owner, #index>::new(&__value))
    } else {
        quote!(__value)
    };
    Some(quote! {
        const READ: ::core::option::Option<#Core::ReadJson> = #Core::Some(|__json| {
            let __value: #owned = #reader(&mut #Core::json_input(__json)).ok()?;
            #Core::Fingerprint::of(&#written)
        });
    })
}
