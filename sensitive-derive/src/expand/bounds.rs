//! The bounds on a generic type's impls.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use serde_derive_internals::attr::Default as SerdeDefault;
use syn::{ExprPath, Generics, Lifetime, WherePredicate, parse_quote};

use super::{Core, Side, quoted};
use crate::ast::{Field, Input};
use crate::types;

impl Side {
    pub(super) fn skips(self, field: Field<'_>) -> bool {
        let (own, variant) = (&field.serde.attrs, field.variant.map(|variant| &variant.attrs));
        match self {
            Self::Serialize => {
                own.skip_serializing() || variant.is_some_and(|v| v.skip_serializing())
            }
            Self::Deserialize => {
                own.skip_deserializing() || variant.is_some_and(|v| v.skip_deserializing())
            }
        }
    }

    /// The field's own `with`, `serialize_with` or `deserialize_with`.
    pub(super) fn own_function(self, field: Field<'_>) -> Option<&ExprPath> {
        match self {
            Self::Serialize => field.serde.attrs.serialize_with(),
            Self::Deserialize => field.serde.attrs.deserialize_with(),
        }
    }

    /// Whether core is handed a function for the field, in place of its type's impl.
    pub(super) fn has_own_function(self, field: Field<'_>) -> bool {
        self.own_function(field).is_some() || (self == Self::Serialize && field.is_secret())
    }

    fn pick<T>(self, serialize: T, deserialize: T) -> T {
        if self == Self::Serialize { serialize } else { deserialize }
    }

    fn container_bound<'a>(self, input: &'a Input<'_>) -> Option<&'a [WherePredicate]> {
        self.pick(input.serde.attrs.ser_bound(), input.serde.attrs.de_bound())
    }

    fn field_bound(self, field: Field<'_>) -> Option<&[WherePredicate]> {
        self.pick(field.serde.attrs.ser_bound(), field.serde.attrs.de_bound())
    }

    /// What serde would infer for a field if we added nothing to it, and what our rule needs.
    fn inferred(self, input: &Input<'_>, field: Field<'_>) -> Vec<WherePredicate> {
        if input.item.generics.type_params().next().is_none() {
            return Vec::new();
        }
        let variant_decides = field.variant.is_some_and(|variant| {
            let attrs = &variant.attrs;
            self.pick(attrs.ser_bound(), attrs.de_bound()).is_some()
                || self.pick(attrs.serialize_with(), attrs.deserialize_with()).is_some()
        });
        let written_out =
            variant_decides || self.container_bound(input).or(self.field_bound(field)).is_some();
        if written_out || self.skips(field) || self.own_function(field).is_some() {
            return Vec::new();
        }
        let de = de_lifetime(input);
        let serde =
            self.pick(quote!(#Core::serde::Serialize), quote!(#Core::serde::Deserialize<#de>));
        let ids = field.rules.obfuscate.as_ref().map(|_| quote!(+ #Core::Ids));
        let reads_back = (self == Self::Serialize && input.checks_token(field))
            .then(|| quote!(+ #Core::serde::de::DeserializeOwned));
        each_parameter(input, field, &quote!(#serde #ids #reads_back))
    }

    /// The entry that restores the bound which serde drops from a field with `serialize_with`.
    pub(super) fn restored_bound(self, input: &Input<'_>, field: Field<'_>) -> Option<TokenStream> {
        let predicates = self.inferred(input, field);
        let key = self.pick(quote!(serialize), quote!(deserialize));
        (!predicates.is_empty()).then(|| {
            let predicates = quoted(&quote!(#(#predicates),*), field);
            quote!(, bound(#key = #predicates))
        })
    }

    /// The item's generics with the bounds of the impl that serde writes, for impls of ours that
    /// it calls or that call it.
    pub(super) fn generics(self, input: &Input<'_>) -> Generics {
        let variants = input
            .variants()
            .iter()
            .filter_map(|v| self.pick(v.attrs.ser_bound(), v.attrs.de_bound()));
        let fields = input.fields().filter_map(|field| self.field_bound(field));
        let written = self
            .container_bound(input)
            .into_iter()
            .chain(variants)
            .chain(fields)
            .flatten()
            .cloned();

        let mut generics = input.item.generics.clone();
        let predicates = &mut generics.make_where_clause().predicates;
        predicates.extend(written);
        for field in input.fields() {
            predicates.extend(self.inferred(input, field));
            let defaults = matches!(field.serde.attrs.default(), SerdeDefault::Default);
            if self == Self::Deserialize && defaults && self.container_bound(input).is_none() {
                predicates.extend(each_parameter(input, field, &quote!(::core::default::Default)));
            }
        }
        if self == Self::Deserialize && de_lifetime(input).ident == "de" {
            let borrowed = borrowed(input);
            generics.params.insert(0, parse_quote!('de: #(#borrowed)+*));
        }
        generics
    }
}

fn borrowed<'a>(input: &'a Input<'_>) -> impl Iterator<Item = &'a Lifetime> {
    let read = input.fields().filter(|field| !field.serde.attrs.skip_deserializing());
    read.flat_map(|field| field.serde.attrs.borrowed_lifetimes())
}

/// The lifetime of serde's `Deserialize` impl, which is `'static` if a field borrows for that long.
pub fn de_lifetime(input: &Input<'_>) -> Lifetime {
    let forever = borrowed(input).find(|lifetime| lifetime.ident == "static");
    forever.cloned().unwrap_or_else(|| parse_quote!('de))
}

/// `bound` on each of the item's parameters that the field's type uses.
fn each_parameter(
    input: &Input<'_>,
    field: Field<'_>,
    bound: &impl ToTokens,
) -> Vec<WherePredicate> {
    let types = types::bounded_by(field.serde.ty, &input.item.generics);
    types.iter().map(|ty| parse_quote!(#ty: #bound)).collect()
}
