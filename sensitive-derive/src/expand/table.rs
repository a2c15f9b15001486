//! The static table of a type's rules.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::LitStr;
use syn::ext::IdentExt;

use super::{Core, allow_deprecated, marker, near, sensitive_impl, without_self};
use crate::ast::{self, Field, Input};
use crate::attr::cipher::Cipher;
use crate::attr::mask::{Group, Key, Mask, Pattern, Rule};
use crate::attr::{self, Number};

/// The marker type that holds the table, and the item's `Sensitive` impl.
pub fn table(input: &Input<'_>) -> TokenStream {
    if !ast::has_field_attributes(input.item) {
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
                static __FIELDS: [::sensitive_core::ProtectedField; #count] = [#(#entries),*];
                &__FIELDS
            }
        }

        #sensitive
    }
}

fn option(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or_else(|| quote!(#Core::None), |value| quote!(#Core::Some(#value)))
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
    let Cipher { deterministic, accept_plaintext, .. } = cipher;
    let bits = option(cipher.bits.as_ref().map(|bits| bits.value));
    quote! {
        #Core::CipherSpec {
            label: #label,
            other_labels: &[#(#others),*],
            deterministic: #deterministic,
            accept_plaintext: #accept_plaintext,
            bits: #bits,
        }
    }
}

fn mask_spec(mask: &Mask, this: &TokenStream) -> TokenStream {
    let (rule, log_only) = (rule(mask, this), mask.has(Key::LogOnly));
    let reveal = mask.values.reveal.iter().map(|audience| without_self(audience, this));
    quote!(#Core::MaskSpec { rule: #rule, log_only: #log_only, reveal: &[#(#reveal),*] })
}

fn rule(mask: &Mask, this: &TokenStream) -> TokenStream {
    let values = &mask.values;
    let symbol = values.symbol.unwrap_or('*');
    let count = |count: &Option<Number<usize>>| count.as_ref().map(|count| count.value);
    let (front, back) = (count(&values.keep_front).unwrap_or(0), count(&values.keep_back));
    let digits = |numbering| {
        let back = back.unwrap_or(4);
        quote!(Digits(#Core::Digits { numbering: #Core::Numbering::#numbering, front: #front, back: #back, symbol: #symbol }))
    };
    let kind = match mask.rule() {
        Rule::Hash => return quote!(#Core::Rule::Hash),
        Rule::Omit => return quote!(#Core::Rule::Omit),
        Rule::Round => {
            let decimals = values.round.as_ref().map(|decimals| decimals.value);
            return quote!(#Core::Rule::Round(#decimals));
        }
        Rule::With => {
            let function = without_self(&values.with, this);
            return quote_spanned!(near(&values.with)=> #Core::Rule::With(#function));
        }
        Rule::Fixed | Rule::Public => {
            let text = mask.fixed_text();
            quote!(Fixed(#Core::Cow::Borrowed(#text)))
        }
        Rule::Keep => {
            let (back, width) = (back.unwrap_or(0), option(count(&values.width)));
            quote!(Keep(#Core::Keep { front: #front, back: #back, width: #width, symbol: #symbol }))
        }
        Rule::Email => quote!(Email(#symbol)),
        Rule::Name => quote!(Name(#symbol)),
        Rule::Ip => quote!(Ip(#symbol)),
        Rule::Phone => digits(quote!(Phone)),
        Rule::Card => digits(quote!(Card)),
        Rule::IdNumber => digits(quote!(IdNumber)),
        Rule::Pattern | Rule::Template => pattern(mask, symbol, this),
    };
    quote!(#Core::mask(#Core::Kind::#kind))
}

fn pattern(mask: &Mask, symbol: char, this: &TokenStream) -> TokenStream {
    let values = &mask.values;
    let regex = values.pattern.as_ref().map(|pattern| match pattern {
        Pattern::Literal(literal) => literal.value().to_token_stream(),
        Pattern::Const(path) => without_self(path, this),
    });
    let group = match &values.group {
        None => quote!(Number(0)),
        Some(Group::Number(_, number)) => quote!(Number(#number)),
        Some(Group::Name(name)) => quote!(Name(#Core::Cow::Borrowed(#name))),
    };
    let template =
        option(values.replace.as_ref().map(|template| quote!(#Core::Cow::Borrowed(#template))));
    let keep_unmatched = mask.has(Key::NoMatch);
    quote! {
        Pattern({
            static __PATTERN: #Core::Pattern = #Core::Pattern::new(#Core::PatternSpec {
                regex: #Core::Cow::Borrowed(#regex),
                group: #Core::Group::#group,
                template: #template,
                symbol: #symbol,
                keep_unmatched: #keep_unmatched,
            });
            #Core::PatternRef::Static(&__PATTERN)
        })
    }
}
