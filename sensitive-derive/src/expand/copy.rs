//! The copy of an item that another derive reads in place of the original.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{AttrStyle, Attribute, Data, DeriveInput, Ident, MacroDelimiter, MetaList};

use super::{Core, Side};
use crate::attr;

const KEPT: &[&str] =
    &["serde", "repr", "deprecated", "non_exhaustive", "allow", "expect", "warn", "deny", "forbid"];

pub struct Copy(pub DeriveInput);

impl Copy {
    /// Other derives' attributes are dropped, as nothing would register them on the copy.
    pub fn keeping(item: &DeriveInput, more: &[&str]) -> Self {
        let mut copy = Self(item.clone());
        copy.retain(|attribute| {
            let name = attribute.path().get_ident();
            name.is_some_and(|name| KEPT.iter().chain(more).any(|kept| name == kept))
        });
        copy
    }

    /// The copy for serde's own derives.
    pub fn of(item: &DeriveInput) -> Self {
        let mut copy = Self::keeping(item, &[]);
        if !attr::named(&item.attrs, "serde")
            .flat_map(attr::entries)
            .any(|entry| entry[0].to_string() == "crate")
        {
            copy.0
                .attrs
                .push(serde_attribute(quote!(crate = "::sensitive_core::__private::serde")));
        }
        copy
    }

    pub fn retain(&mut self, keep: impl Fn(&Attribute) -> bool) {
        self.0.attrs.retain(&keep);
        if let Data::Enum(data) = &mut self.0.data {
            data.variants.iter_mut().for_each(|variant| variant.attrs.retain(&keep));
        }
        self.field_attributes().for_each(|attributes| attributes.retain(&keep));
    }

    pub fn field_attributes(&mut self) -> impl Iterator<Item = &mut Vec<Attribute>> {
        self.fields().map(|field| &mut field.attrs)
    }

    /// Every field, in order of declaration.
    pub fn fields(&mut self) -> impl Iterator<Item = &mut syn::Field> {
        let fields: Vec<_> = match &mut self.0.data {
            Data::Struct(data) => data.fields.iter_mut().collect(),
            Data::Enum(data) => {
                data.variants.iter_mut().flat_map(|variant| &mut variant.fields).collect()
            }
            Data::Union(data) => data.fields.named.iter_mut().collect(),
        };
        fields.into_iter()
    }

    /// Serde writes its impl for the name, which is the real type's once the copy is gone.
    pub fn vanishing(self, side: Side) -> TokenStream {
        let item = self.0;
        let derive = match side {
            Side::Serialize => quote!(Serialize),
            Side::Deserialize => quote!(Deserialize),
        };
        quote!(#[derive(#Core::serde::#derive)] #[#Core::vanish] #item)
    }
}

/// Replaces the serde keys named in `remove` with the entries in `add`.
pub fn rewrite(attributes: &mut Vec<Attribute>, remove: &[&str], add: &TokenStream) {
    remove_keys(attributes, "serde", remove);
    attributes.push(serde_attribute(add.clone()));
}

/// Built by hand, since a derive runs unoptimized and parsing is its slowest part.
fn serde_attribute(tokens: TokenStream) -> Attribute {
    let path = Ident::new("serde", Span::call_site()).into();
    let delimiter = MacroDelimiter::Paren(Default::default());
    Attribute {
        pound_token: Default::default(),
        style: AttrStyle::Outer,
        bracket_token: Default::default(),
        meta: MetaList { path, delimiter, tokens }.into(),
    }
}

/// Takes keys out of every `#[name(...)]`.
pub fn remove_keys(attributes: &mut [Attribute], name: &str, remove: &[&str]) {
    for attribute in attributes.iter_mut().filter(|attribute| attribute.path().is_ident(name)) {
        let kept = attr::entries(attribute)
            .into_iter()
            .filter(|entry| !remove.contains(&entry[0].to_string().as_str()));
        let kept = kept.map(TokenStream::from_iter);
        if let syn::Meta::List(list) = &mut attribute.meta {
            list.tokens = quote!(#(#kept),*);
        }
    }
}
