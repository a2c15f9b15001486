//! Warns of an `at_rest` field on a database row, where no rule sees it.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use sensitive_internals::guesses::database_rows::ATTRIBUTES;
use syn::Attribute;
use syn::spanned::Spanned;

use crate::ast::Input;
use crate::expand::{Core, allow_deprecated};
use crate::{attr, types};

pub fn warnings(input: &Input<'_>) -> Option<TokenStream> {
    let of_fields = input.fields().flat_map(|field| &field.serde.original.attrs);
    let marks_row = |attribute: &Attribute| {
        ATTRIBUTES.iter().any(|(library, _)| attribute.path().is_ident(library))
    };
    if input.options.column.is_some() || !input.item.attrs.iter().chain(of_fields).any(marks_row) {
        return None;
    }
    let warnings = input.fields().filter_map(|field| {
        let encrypt = field.rules.encrypt.as_ref().filter(|encrypt| encrypt.at_rest)?;
        let attributes = &field.serde.original.attrs;
        let is_apart = ATTRIBUTES.iter().any(|(library, keys)| {
            keys.iter().any(|key| attr::find_key(attributes, library, key).is_some())
        });
        // Outside the item, a type with its parameters cannot be named. It counts as plain.
        let ty = types::with_static_lifetimes(types::without_option(field.serde.ty));
        let is_generic = !types::generic_parts(&ty, &input.item.generics).is_empty();
        let ty = if is_generic || input.item.generics.const_params().next().is_some() {
            quote!(())
        } else {
            quote!(#ty)
        };
        // The compiler reports no deprecation in tokens that are a derive's own.
        (!is_apart).then(|| quote_spanned!(encrypt.path.span()=> __RowField::<#ty>::AT_REST;))
    });
    let allow = allow_deprecated(input.item);
    Some(quote! {
        #allow
        #[allow(unused_imports, path_statements, clippy::no_effect)]
        const _: () = { use #Core::{PlainField as _, RowField as __RowField}; #(#warnings)* };
    })
}
