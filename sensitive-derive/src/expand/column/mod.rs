//! `#[sensitive(column(...))]`. Each library's impls name the user's own crate, and only carry text
//! to and from `__COLUMN`, which holds the functions of `ColumnType`.

mod diesel;
pub mod row;
mod rusqlite;
mod sea_orm;
mod sqlx;

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::{Core, allow_deprecated, option};
use crate::ast::Input;
use crate::attr::cipher::Cipher;
use crate::attr::column::{Index, Library};

/// What the column holds.
#[derive(Clone, Copy, PartialEq)]
enum Content {
    Token,
    Json,
}

pub fn column(input: &Input<'_>) -> Option<TokenStream> {
    let (column, name) = (input.options.column.as_ref()?, &input.item.ident);
    let cipher = input.token_field().and_then(|field| field.rules.encrypt.as_ref());
    let (content, column_type) = match cipher {
        Some(cipher) => (Content::Token, token_column(input, cipher)),
        None => (Content::Json, column_type(input, &quote!(Json))),
    };
    let keeps_order = input.options.keep_order.is_some();
    let libraries = column.libraries.iter().map(|(library, krate)| {
        let impls = match library {
            Library::Sqlx(version) => sqlx::impls(name, content, *version, keeps_order),
            Library::Diesel => diesel::impls(name, content),
            Library::SeaOrm => sea_orm::impls(name, content),
            Library::Rusqlite => rusqlite::impls(name),
        };
        // Named once and at the user's own token, a missing dependency is one error.
        let import = quote_spanned!(krate.span()=> use ::#krate as __library;);
        quote!(const _: () = { #import #impls };)
    });
    let allow = allow_deprecated(input.item);
    Some(quote! {
        #allow
        const _: () = {
            #[allow(dead_code)]
            const __COLUMN: #Core::Conversions<#name> = #Core::conversions::<#name>();
            #column_type
            #(#libraries)*
        };
    })
}

/// The `for` defers the bound, so that a missing derive is one error, at `__COLUMN`.
fn serde_bound() -> TokenStream {
    quote!(for<'__a> Self: #Core::serde::Serialize + #Core::serde::de::DeserializeOwned)
}

fn column_type(input: &Input<'_>, form: &TokenStream) -> TokenStream {
    let (name, bound) = (&input.item.ident, serde_bound());
    quote! {
        #[automatically_derived]
        impl ::sensitive_core::ColumnType for #name where #bound {
            const FORM: #Core::Form = #Core::Form::#form;
        }
    }
}

fn token_column(input: &Input<'_>, cipher: &Cipher) -> TokenStream {
    let (name, Cipher { label, deterministic, accept_plaintext, .. }) = (&input.item.ident, cipher);
    let indexed = input.options.index.as_ref().map(|Index { ignore_case, digits, last, .. }| {
        let bound = serde_bound();
        let ignore_case = ignore_case.then(|| quote!(.ignore_case()));
        let (digits, last) = (digits.then(|| quote!(.digits())), last.map(|n| quote!(.last(#n))));
        quote! {
            #[automatically_derived]
            impl ::sensitive_core::Indexed for #name where #bound {
                const INDEX: ::sensitive_core::BlindIndex =
                    ::sensitive_core::BlindIndex::new(#label).with_index_key() #ignore_case #digits #last;
            }
        }
    });
    let index =
        option(indexed.as_ref().map(|_| quote!(<Self as ::sensitive_core::Indexed>::INDEX)));
    let form = quote!(Token(#Core::TokenColumn {
        label: #label,
        deterministic: #deterministic,
        accept_plaintext: #accept_plaintext,
        index: #index,
    }));
    let column_type = column_type(input, &form);
    quote!(#column_type #indexed)
}
