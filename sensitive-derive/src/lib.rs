//! The derive macros of `sensitive-core`. Depend on that crate, which re-exports and documents them.
//!
//! Each derive parses (`attr`, `ast`), checks (`check`) and expands (`expand`). All three see the
//! same item, and only `Sensitive` reports its mistakes, so that one mistake gives one error.

#![forbid(unsafe_code)]
#![deny(missing_docs)]

mod ast;
mod attr;
mod check;
mod errors;
mod expand;
mod manual;
mod types;

use proc_macro::TokenStream;
use syn::{DeriveInput, LitStr, parse_macro_input};

use crate::ast::Input;
use crate::errors::Errors;
use crate::expand::Side;

fn analyze(item: &DeriveInput) -> syn::Result<Input<'_>> {
    let mut errors = Errors::default();
    let input = Input::parse(item, &mut errors)?;
    check::check(&input, &mut errors);
    errors.finish().map(|()| input)
}

fn derive_serde(tokens: TokenStream, side: Side) -> TokenStream {
    let mut item = parse_macro_input!(tokens as DeriveInput);
    if !ast::needs_marker(&item) {
        return expand::relocate(expand::unprotected(&item, side), &item).into();
    }
    serde_derive_internals::replace_receiver(&mut item);
    let expanded = match (analyze(&item), side) {
        (Ok(input), Side::Serialize) => expand::serialize(&input),
        (Ok(input), Side::Deserialize) => match check::owned_when_encrypted(&input) {
            Ok(()) => expand::deserialize(&input),
            Err(error) => error.into_compile_error(),
        },
        (Err(_), _) => expand::serde_fallback(&item, side),
    };
    expand::relocate(expanded, &item).into()
}

/// Implemented in `sensitive-derive`.
#[proc_macro_derive(Serialize, attributes(serde, sensitive))]
pub fn derive_serialize(tokens: TokenStream) -> TokenStream {
    derive_serde(tokens, Side::Serialize)
}

/// Implemented in `sensitive-derive`.
#[proc_macro_derive(Deserialize, attributes(serde, sensitive))]
pub fn derive_deserialize(tokens: TokenStream) -> TokenStream {
    derive_serde(tokens, Side::Deserialize)
}

/// Implemented in `sensitive-derive`.
#[proc_macro_derive(Sensitive, attributes(sensitive, encrypt, obfuscate))]
pub fn derive_sensitive(tokens: TokenStream) -> TokenStream {
    let mut item = parse_macro_input!(tokens as DeriveInput);
    serde_derive_internals::replace_receiver(&mut item);
    let expanded = match analyze(&item) {
        Ok(input) => expand::sensitive(&input),
        Err(error) => expand::sensitive_fallback(&item, error),
    };
    expand::relocate(expanded, &item).into()
}

fn derive_schema(
    tokens: TokenStream,
    expand: fn(&DeriveInput, Option<&Input<'_>>) -> proc_macro2::TokenStream,
) -> TokenStream {
    let item = parse_macro_input!(tokens as DeriveInput);
    expand::relocate(expand(&item, analyze(&item).ok().as_ref()), &item).into()
}

/// Implemented in `sensitive-derive`.
#[proc_macro_derive(JsonSchema, attributes(schemars, serde, validate, garde))]
pub fn derive_json_schema(tokens: TokenStream) -> TokenStream {
    derive_schema(tokens, expand::json_schema)
}

/// Implemented in `sensitive-derive`.
#[proc_macro_derive(ToSchema, attributes(schema, serde))]
pub fn derive_to_schema(tokens: TokenStream) -> TokenStream {
    derive_schema(tokens, expand::to_schema)
}

/// Implemented in `sensitive-derive`.
#[proc_macro_derive(Validate, attributes(validate))]
pub fn derive_validate(tokens: TokenStream) -> TokenStream {
    let item = parse_macro_input!(tokens as DeriveInput);
    expand::relocate(expand::validate(&item), &item).into()
}

/// The text of a page of core's manual, for rustdoc.
#[doc(hidden)]
#[proc_macro]
pub fn manual_page(tokens: TokenStream) -> TokenStream {
    let name = parse_macro_input!(tokens as LitStr);
    match manual::page(&name.value()) {
        Ok(text) => quote::quote!(#text).into(),
        Err(error) => syn::Error::new(name.span(), error).into_compile_error().into(),
    }
}

/// Removes the copy of an item once another derive has read it.
#[doc(hidden)]
#[proc_macro_attribute]
pub fn vanish(_: TokenStream, _: TokenStream) -> TokenStream {
    TokenStream::new()
}
