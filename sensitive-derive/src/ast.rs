//! An item as serde reads it, with our rules beside its fields.

use proc_macro2::Span;
use serde_derive_internals::ast::{self as serde, Container, Data};
use serde_derive_internals::{Ctxt, Derive};
use syn::ext::IdentExt;
use syn::{DeriveInput, Error, Ident, Member, Result};

use crate::attr;
use crate::attr::cipher::{self, Cipher};
use crate::attr::container::Options;
use crate::attr::mask::{self, Mask};
use crate::errors::Errors;

pub struct Input<'a> {
    pub item: &'a DeriveInput,
    pub serde: Container<'a>,
    pub options: Options,
    /// One for each field, in the order of [`Input::fields`].
    rules: Vec<Rules>,
}

#[derive(Default)]
pub struct Rules {
    pub mask: Option<Mask>,
    pub encrypt: Option<Cipher>,
    pub obfuscate: Option<Cipher>,
    /// The field's place in the list of protected fields.
    pub index: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub serde: &'a serde::Field<'a>,
    pub variant: Option<&'a serde::Variant<'a>>,
    pub rules: &'a Rules,
}

pub fn has_field_attributes(item: &DeriveInput) -> bool {
    let annotated = |field: &syn::Field| field.attrs.iter().any(attr::is_ours);
    match &item.data {
        syn::Data::Struct(data) => data.fields.iter().any(annotated),
        syn::Data::Enum(data) => {
            data.variants.iter().flat_map(|variant| &variant.fields).any(annotated)
        }
        syn::Data::Union(_) => false,
    }
}

impl<'a> Input<'a> {
    pub fn parse(item: &'a DeriveInput, errors: &mut Errors) -> Result<Self> {
        let context = Ctxt::new();
        let serde = Container::from_ast(
            &context,
            item,
            Derive::Serialize,
            &Ident::new("__private", Span::call_site()),
        );
        // Serde's derive reports its own errors when it reads our copy.
        let _ = context.check();
        let serde = serde.ok_or_else(|| {
            Error::new_spanned(
                &item.ident,
                "`Sensitive` cannot be derived for a union; use a struct or an enum",
            )
        })?;

        let mut protected = 0..;
        let rules = serde.data.all_fields().map(|field| {
            let attributes = &field.original.attrs;
            let mut rules = Rules {
                mask: errors.keep(Mask::parse(attributes)).flatten(),
                encrypt: errors.keep(Cipher::parse(attributes, cipher::Kind::Encrypt)).flatten(),
                obfuscate: errors
                    .keep(Cipher::parse(attributes, cipher::Kind::Obfuscate))
                    .flatten(),
                index: None,
            };
            if rules.rule().is_some() || rules.cipher().is_some() {
                rules.index = protected.next();
            }
            rules
        });
        let rules = rules.collect();
        Ok(Self {
            item,
            serde,
            options: errors.keep(Options::parse(&item.attrs)).unwrap_or_default(),
            rules,
        })
    }

    /// Every field, in order of declaration.
    pub fn fields(&self) -> impl Iterator<Item = Field<'_>> {
        let (fields, variants) = match &self.serde.data {
            Data::Struct(_, fields) => (fields.as_slice(), &[][..]),
            Data::Enum(variants) => (&[][..], variants.as_slice()),
        };
        let in_variants = variants
            .iter()
            .flat_map(|variant| variant.fields.iter().map(move |field| (field, Some(variant))));
        let all = fields.iter().map(|field| (field, None)).chain(in_variants);
        all.zip(&self.rules).map(|((serde, variant), rules)| Field { serde, variant, rules })
    }

    pub fn protected(&self) -> impl Iterator<Item = Field<'_>> {
        self.fields().filter(|field| field.rules.index.is_some())
    }

    /// Whether `Debug` goes through the field's serialized form. If so, it is `Sensitive` that hands
    /// core the field's own `serialize_with`, since the type need not derive `Serialize`.
    pub fn debug_serializes(&self, field: Field<'_>) -> bool {
        self.options.debug.is_some() && field.rules.is_partial()
    }

    pub fn variants(&self) -> &[serde::Variant<'a>] {
        match &self.serde.data {
            Data::Enum(variants) => variants,
            Data::Struct(..) => &[],
        }
    }
}

impl Rules {
    /// The mask's rule. `public` is none.
    pub fn rule(&self) -> Option<mask::Rule> {
        self.mask.as_ref().map(Mask::rule).filter(|rule| *rule != mask::Rule::Public)
    }

    pub fn cipher(&self) -> Option<&Cipher> {
        self.encrypt.as_ref().or(self.obfuscate.as_ref())
    }

    pub fn rejects_masked(&self) -> bool {
        self.mask.as_ref().is_some_and(|mask| mask.has(mask::Key::RejectMasked))
    }

    /// Whether serde's own `Deserialize` would read the field wrongly.
    pub fn reading_needs_us(&self) -> bool {
        self.cipher().is_some() || self.rejects_masked()
    }

    /// Whether the masked view shows something that depends on the value.
    pub fn is_partial(&self) -> bool {
        !matches!(self.rule(), None | Some(mask::Rule::Fixed | mask::Rule::Omit))
    }
}

impl Field<'_> {
    /// The name in Rust, without `r#`.
    pub fn name(&self) -> String {
        match &self.serde.member {
            Member::Named(name) => name.unraw().to_string(),
            Member::Unnamed(index) => index.index.to_string(),
        }
    }

    pub fn is_named(&self) -> bool {
        matches!(self.serde.member, Member::Named(_))
    }
}
