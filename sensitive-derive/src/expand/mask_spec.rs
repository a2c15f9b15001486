//! A field's `#[sensitive(...)]`, as a constant in the table of rules.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use sensitive_internals::words::DetectorSet;

use super::{Core, near, option, without_self};
use crate::attr::mask::{Group, Key, Mask, Pattern, Rule, Typed};

pub fn mask_spec(mask: &Mask, this: &TokenStream) -> TokenStream {
    let (mut rule, log_only) = (rule(mask, this), mask.has(Key::LogOnly));
    if mask.has(Key::MapKeys) {
        rule = quote!({
            static __RULE: #Core::TextRule = #rule;
            #Core::TextRule::map_keys(&__RULE)
        });
    }
    let reveal = mask.values.reveal.iter().map(|audience| without_self(audience, this));
    quote!(#Core::MaskSpec { rule: #rule, log_only: #log_only, read_back: __READ_BACK, reveal: &[#(#reveal),*] })
}

/// The rule of a mask that has nothing else to put in its spec.
pub fn bare_rule(mask: &Mask, this: &TokenStream) -> Option<TokenStream> {
    let has_more = [Key::LogOnly, Key::Reveal, Key::MapKeys].into_iter().any(|key| mask.has(key));
    (!has_more).then(|| rule(mask, this))
}

fn rule(mask: &Mask, this: &TokenStream) -> TokenStream {
    let (values, given) = (&mask.values, mask.given());
    let (symbol, front) = (values.symbol.unwrap_or('*'), given.keep_front.unwrap_or(0));
    let masking = |kind| quote!(#Core::mask(#Core::Kind::#kind));
    let hashing = |kind| quote!(#Core::TextRule::hash_finds(#Core::Kind::#kind));
    let scan = || {
        let detectors = values.detectors.unwrap_or(DetectorSet::USUAL).0;
        quote!(scan(#detectors, #symbol))
    };
    match given.rule() {
        Rule::Hash => quote!(#Core::TextRule::Hash),
        Rule::Omit => quote!(#Core::TextRule::Omit),
        Rule::Round => {
            let decimals = values.round.as_ref().map(|decimals| decimals.value);
            quote!(#Core::TextRule::Round(#decimals))
        }
        Rule::With => {
            let function = without_self(&values.with, this);
            quote_spanned!(near(&values.with)=> #Core::TextRule::With(#function))
        }
        Rule::Fixed | Rule::Encrypt | Rule::Public => {
            let value = mask.fixed_value();
            match values.typed_replace {
                None => masking(quote!(Fixed(#Core::Cow::Borrowed(#value)))),
                Some(Typed::Bool(_)) => quote!(#Core::TextRule::Bool(#value)),
                Some(Typed::Unsigned(_)) => quote!(#Core::TextRule::Unsigned(#value)),
                Some(Typed::Signed(_)) => quote!(#Core::TextRule::Signed(#value)),
                Some(Typed::Float(_)) => quote!(#Core::TextRule::Float(#value)),
            }
        }
        Rule::Keep => {
            let (back, width) = (given.keep_back.unwrap_or(0), option(given.width));
            masking(
                quote!(Keep(#Core::Keep { front: #front, back: #back, width: #width, symbol: #symbol })),
            )
        }
        Rule::Preset(preset) => {
            let back = given.keep_back.or(preset.ends().map(|ends| ends.back)).unwrap_or(0);
            let place = preset as usize;
            masking(quote!(preset(#place, #front, #back, #symbol)))
        }
        Rule::Pattern | Rule::Template => masking(pattern(mask, symbol, this)),
        Rule::HashedPattern => hashing(pattern(mask, symbol, this)),
        Rule::Scan => masking(scan()),
        Rule::HashedScan => hashing(scan()),
    }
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
