//! A field's `#[sensitive(...)]`, as a constant in the table of rules.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};

use super::{Core, near, option, without_self};
use crate::attr::Number;
use crate::attr::mask::{Group, Key, Mask, Pattern, Rule};

pub fn mask_spec(mask: &Mask, this: &TokenStream) -> TokenStream {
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
        Rule::Hash => return quote!(#Core::TextRule::Hash),
        Rule::Omit => return quote!(#Core::TextRule::Omit),
        Rule::Round => {
            let decimals = values.round.as_ref().map(|decimals| decimals.value);
            return quote!(#Core::TextRule::Round(#decimals));
        }
        Rule::With => {
            let function = without_self(&values.with, this);
            return quote_spanned!(near(&values.with)=> #Core::TextRule::With(#function));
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
