//! `#[sensitive(crate = "...")]`: points a finished expansion at core under another path.

use proc_macro2::{Group, Literal, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{DeriveInput, LitStr, Path};

use crate::attr::container;

/// Done last, so that every expansion can name `::sensitive_core`, and most items pay nothing.
pub fn relocate(expanded: TokenStream, item: &DeriveInput) -> TokenStream {
    match container::core_path(&item.attrs) {
        None => expanded,
        Some(Ok(core)) => replace(expanded, &core),
        Some(Err(error)) => error.into_compile_error(),
    }
}

fn replace(tokens: TokenStream, core: &Path) -> TokenStream {
    let mut output: Vec<TokenTree> = Vec::new();
    for token in tokens {
        match token {
            TokenTree::Ident(name) if name == "sensitive_core" && ends_in_colons(&output) => {
                output.truncate(output.len() - 2);
                output.extend(core.to_token_stream());
            }
            TokenTree::Group(group) => {
                let mut replaced = Group::new(group.delimiter(), replace(group.stream(), core));
                replaced.set_span(group.span());
                output.push(replaced.into());
            }
            TokenTree::Literal(literal) => {
                output.push(in_quotes(&literal, core).unwrap_or(literal).into());
            }
            other => output.push(other),
        }
    }
    output.into_iter().collect()
}

fn ends_in_colons(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [.., TokenTree::Punct(a), TokenTree::Punct(b)] if a.as_char() == ':' && b.as_char() == ':')
}

/// Serde's attributes take paths and bounds as strings.
fn in_quotes(literal: &Literal, core: &Path) -> Option<Literal> {
    let text = syn::parse2::<LitStr>(literal.to_token_stream()).ok()?.value();
    let tokens = text.contains("__private").then(|| text.parse().ok())??;
    Some(LitStr::new(&replace(tokens, core).to_string(), literal.span()).token())
}
