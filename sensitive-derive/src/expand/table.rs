//! The static table of a type's rules.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::LitStr;
use syn::ext::IdentExt;

use super::mask_spec::{bare_rule, mask_spec};
use super::{Core, allow_deprecated, marker, option, sensitive_impl};
use crate::ast::{self, Field, Input};
use crate::attr;
use crate::attr::cipher::Cipher;

/// The marker type that holds the table, and the item's `Sensitive` impl.
pub fn table(input: &Input<'_>) -> TokenStream {
    if !ast::needs_marker(input.item) {
        return sensitive_impl(input.item, &quote!(&[]));
    }
    let owner = input.item.ident.unraw().to_string();
    let this = input.item.ident.to_token_stream();
    let entries: Vec<_> = input
        .protected()
        .map(|field| {
            let variant = option(field.variant.map(|variant| variant.ident.unraw().to_string()));
            let (name, serialized) =
                (field.name(), &field.serde.attrs.name().serialize_name().value);
            let text = attr::describe(&field.serde.original.attrs);
            if let Some(usual) = usual_field(field, &owner, &text, &this) {
                return usual;
            }
            let mask = option(field.rules.mask.as_ref().map(|mask| mask_spec(mask, &this)));
            let cipher = option(field.rules.cipher().map(|cipher| cipher_spec(cipher, field)));
            quote!(#Core::field(#owner, #variant, #name, #serialized, #text, #mask, #cipher))
        })
        .collect();
    let (count, marker, allow) = (entries.len(), marker(input.item), allow_deprecated(input.item));
    let sensitive = sensitive_impl(
        input.item,
        &quote!(<#marker as ::sensitive_core::Sensitive>::protected_fields()),
    );
    quote! {
        #[doc(hidden)]
        enum #marker {}

        #[automatically_derived]
        #allow
        impl ::sensitive_core::Sensitive for #marker {
            #[inline]
            fn protected_fields() -> &'static [::sensitive_core::ProtectedField] {
                use #Core::NotOurs as _;
                #[allow(dead_code)]
                const __READ_BACK: bool = #marker::DESERIALIZE;
                static __FIELDS: [::sensitive_core::ProtectedField; #count] = [#(#entries),*];
                &__FIELDS
            }
        }

        #sensitive
    }
}

/// A short call for the commonest fields. The compiler's time goes by the size of the table.
fn usual_field(
    field: Field<'_>,
    owner: &str,
    text: &str,
    this: &TokenStream,
) -> Option<TokenStream> {
    let (name, attrs) = (field.name(), &field.serde.attrs);
    let has_other_name = attrs.name().serialize_name().value != name
        || attrs.aliases().iter().any(|alias| alias.value != name);
    if field.variant.is_some() || has_other_name {
        return None;
    }
    match (&field.rules.mask, field.rules.cipher()) {
        (Some(mask), None) => {
            let rule = bare_rule(mask, this)?;
            Some(quote!(#Core::masked_field(#owner, #name, #text, #rule, __READ_BACK)))
        }
        (None, Some(cipher)) if cipher.has_no_options() => {
            Some(quote!(#Core::ciphered_field(#owner, #name, #text)))
        }
        _ => None,
    }
}

fn cipher_spec(cipher: &Cipher, field: Field<'_>) -> TokenStream {
    let attrs = &field.serde.attrs;
    let label = cipher
        .label
        .as_ref()
        .map_or_else(|| attrs.name().serialize_name().value.clone(), LitStr::value);
    // Serde counts the deserialize name among the aliases.
    let others = attrs
        .aliases()
        .iter()
        .map(|alias| &alias.value)
        .filter(|alias| cipher.label.is_none() && **alias != label);
    let Cipher { deterministic, accept_plaintext, at_rest, .. } = cipher;
    let bits = option(cipher.bits.as_ref().map(|bits| bits.value));
    quote! {
        #Core::CipherSpec {
            label: #label,
            other_labels: &[#(#others),*],
            deterministic: #deterministic,
            accept_plaintext: #accept_plaintext,
            at_rest: #at_rest,
            bits: #bits,
        }
    }
}
