//! The skip predicates of fields with `omit`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::copy::{self, Copy};
use super::{Core, Side, owner, quoted, without_self};
use crate::ast::{Field, Input};
use crate::attr::mask::Rule;

fn omitted_index(field: Field<'_>) -> Option<usize> {
    field
        .rules
        .index
        .filter(|_| field.rules.rule() == Some(Rule::Omit) && !Side::Serialize.skips(field))
}

pub fn is_used(input: &Input<'_>) -> bool {
    input.fields().any(|field| omitted_index(field).is_some())
}

/// Points the copy's fields at their predicates, and gives those as functions for the shadow.
pub fn predicates(input: &Input<'_>, copy: &mut Copy) -> TokenStream {
    let owner = owner(input.item);
    let turbofish = input.item.generics.split_for_impl().1;
    let turbofish = turbofish.as_turbofish();
    let mut predicates = TokenStream::new();
    for (field, attributes) in input.fields().zip(copy.field_attributes()) {
        // In the shadow's impl, the user's `Self` would be the shadow.
        if let Some(getter) = field.serde.attrs.getter() {
            let getter = quoted(&without_self(getter, &owner), field);
            copy::rewrite(attributes, &["getter"], &quote!(getter = #getter));
        }
        let own = field.serde.attrs.skip_serializing_if().map(|path| without_self(path, &owner));
        let path = match (omitted_index(field), own) {
            (Some(index), own) => {
                let (function, ty) = (format_ident!("__skip_{index}"), field.serde.ty);
                let own = own.map(|own| quote!(|| #own(__value)));
                predicates.extend(quote!(fn #function(__value: &#ty) -> bool { #Core::is_omitted::<__Marker, #index>() #own }));
                quote!(__Shadow #turbofish::#function)
            }
            (None, Some(own)) => own,
            (None, None) => continue,
        };
        let path = quoted(&path, field);
        copy::rewrite(attributes, &["skip_serializing_if"], &quote!(skip_serializing_if = #path));
    }

    predicates
}
