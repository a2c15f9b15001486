//! `#[sensitive(column(...))]`. Each library's impls name the user's own crate, and only carry text
//! to and from `__COLUMN`.

mod diesel;
mod rusqlite;
mod sea_orm;
mod sqlx;

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};

use super::{Core, allow_deprecated};
use crate::ast::Input;
use crate::attr::container::Library;

/// What the column holds.
#[derive(Clone, Copy, PartialEq)]
enum Content {
    Token,
    Json,
}

pub fn column(input: &Input<'_>) -> Option<TokenStream> {
    let (column, name) = (input.options.column.as_ref()?, &input.item.ident);
    let (content, conversions) = match input.token_field() {
        Some(_) => (Content::Token, "token_column"),
        None => (Content::Json, "json_column"),
    };
    let libraries = column.libraries.iter().map(|(library, krate)| {
        let impls = match library {
            Library::Sqlx => sqlx::impls(name, content),
            Library::Diesel => diesel::impls(name, content),
            Library::SeaOrm => sea_orm::impls(name, content),
            Library::Rusqlite => rusqlite::impls(name),
        };
        // Named once and at the user's own token, a missing dependency is one error.
        let import = quote_spanned!(krate.span()=> use ::#krate as __library;);
        quote!(const _: () = { #import #impls };)
    });
    let conversions = format_ident!("{conversions}");
    let allow = allow_deprecated(input.item);
    Some(quote! {
        #allow
        const _: () = {
            const __COLUMN: #Core::Column<#name> = #Core::#conversions::<#name>();
            #(#libraries)*
        };
    })
}
