//! An item as serde reads it, with our rules beside its fields.

use proc_macro2::Span;
use serde_derive_internals::ast::{self as serde, Container, Data, Style};
use serde_derive_internals::{Ctxt, Derive};
use syn::ext::IdentExt;
use syn::{DeriveInput, Error, Ident, Member, Result};

use crate::attr;
use crate::attr::cipher::{self, Cipher};
use crate::attr::container::{self, Options};
use crate::attr::mask::{self, Mask};
use crate::errors::Errors;
use crate::types;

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
    /// `#[sensitive(nested)]`, which is no rule but a demand on the field's type.
    pub nested: bool,
    /// The field's place in the list of protected fields.
    pub index: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub serde: &'a serde::Field<'a>,
    pub variant: Option<&'a serde::Variant<'a>>,
    pub rules: &'a Rules,
}

/// Whether the item asks for anything that `Sensitive` and our serde derives do together.
pub fn needs_marker(item: &DeriveInput) -> bool {
    let annotated = |field: &syn::Field| field.attrs.iter().any(attr::is_ours);
    container::has_options(&item.attrs)
        || match &item.data {
            syn::Data::Struct(data) => data.fields.iter().any(annotated),
            syn::Data::Enum(data) => data.variants.iter().any(|variant| {
                variant.attrs.iter().any(attr::is_ours) || variant.fields.iter().any(annotated)
            }),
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
            let nested = errors.keep(attr::nested(attributes));
            if !matches!(nested, Some(None)) {
                return Rules { nested: true, ..Rules::default() };
            }
            let mut rules = Rules {
                nested: false,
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

    /// The one field of a newtype or a transparent struct, if it has `#[encrypt]`. Such a type is
    /// stored as its bare token.
    pub fn token_field(&self) -> Option<Field<'_>> {
        let is_newtype = matches!(self.serde.data, Data::Struct(Style::Newtype, _));
        let mut fields = self.fields().filter(|field| !field.serde.attrs.skip_serializing());
        let field = fields.next().filter(|_| is_newtype || self.serde.attrs.transparent())?;
        field.rules.encrypt.is_some().then_some(field)
    }

    /// Whether the field's value is checked before it becomes a token. Plain `#[encrypt]` is not,
    /// since it takes types that cannot be read.
    pub fn checks_token(&self, field: Field<'_>) -> bool {
        field.rules.is_at_rest()
            || (self.options.column.is_some()
                && self.token_field().is_some()
                && field.rules.encrypt.is_some())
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

    pub fn is_at_rest(&self) -> bool {
        self.encrypt.as_ref().is_some_and(|encrypt| encrypt.at_rest)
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

    /// Whether the field is one of `secrecy`'s, which serde alone cannot write.
    pub fn is_secret(&self) -> bool {
        cfg!(feature = "secrecy")
            && self.rules.index.is_some()
            && self.serde.attrs.serialize_with().is_none()
            && types::is_secret(self.serde.ty)
    }

    pub fn is_named(&self) -> bool {
        matches!(self.serde.member, Member::Named(_))
    }
}
