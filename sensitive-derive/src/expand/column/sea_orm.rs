//! A column for sea_orm.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;

use super::Content;

pub fn impls(_: &Ident, _: Content) -> TokenStream {
    quote!(::core::compile_error!("this library is not supported yet");)
}
