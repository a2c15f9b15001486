//! What a field's type shows by its spelling.

use sensitive_internals::guesses::field_types::{IDS, POINTERS, PRIMITIVES, SECRETS};
use serde_derive_internals::ungroup;
use syn::visit::{self, Visit};
use syn::visit_mut::{self, VisitMut};
use syn::{GenericArgument, Generics, Ident, Path, PathArguments, Type, parse_quote};

/// The last name in a type's path, and its first type argument.
pub fn head(ty: &Type) -> Option<(&Ident, Option<&Type>)> {
    let path = match ungroup(ty) {
        Type::Paren(inner) => return head(&inner.elem),
        Type::Path(path) => path,
        _ => return None,
    };
    let segment = path.path.segments.last()?;
    let argument = match &segment.arguments {
        PathArguments::AngleBracketed(list) => {
            list.args.iter().find_map(|argument| match argument {
                GenericArgument::Type(ty) => Some(ty),
                _ => None,
            })
        }
        _ => None,
    };
    Some((&segment.ident, argument))
}

pub fn is_option(ty: &Type) -> bool {
    matches!(head(ty), Some((name, Some(_))) if name == "Option")
}

/// Whether serde reads a missing field of this type as `None`.
pub fn may_be_missing(ty: &Type) -> bool {
    match head(ty) {
        Some((name, Some(inner))) if POINTERS.iter().any(|pointer| name == pointer) => {
            may_be_missing(inner)
        }
        _ => is_option(ty),
    }
}

pub fn without_option(ty: &Type) -> &Type {
    match head(ty) {
        Some((name, Some(inner))) if name != "Option" && may_be_missing(ty) => {
            without_option(inner)
        }
        Some((name, Some(inner))) if name == "Option" => inner,
        _ => ty,
    }
}

fn is_one_of(ty: &Type, names: &[&str]) -> bool {
    head(without_option(ty)).is_some_and(|(name, _)| names.iter().any(|known| name == known))
}

/// Whether the type is spelled as one of `secrecy`'s, alone or in an `Option`.
pub fn is_secret(ty: &Type) -> bool {
    is_one_of(ty, &SECRETS)
}

/// The type that one of `secrecy`'s holds. Any other stays.
pub fn exposed(ty: &Type) -> Type {
    match head(ty) {
        Some((name, _)) if name == "SecretString" => parse_quote!(String),
        Some((name, Some(item))) if name == "SecretSlice" => parse_quote!(Vec<#item>),
        Some((name, Some(inner))) if name == "SecretBox" => inner.clone(),
        _ => ty.clone(),
    }
}

/// The bits of the non-negative range of the integer that `#[obfuscate]` maps, if it is spelled out.
pub fn id_bits(ty: &Type) -> Option<u32> {
    match head(ty)? {
        (name, Some(inner)) if name == "Option" || name == "Vec" => id_bits(inner),
        (name, _) => IDS.into_iter().find_map(|(integer, bits)| (name == integer).then_some(bits)),
    }
}

pub fn with_static_lifetimes(ty: &Type) -> Type {
    struct Forever;

    impl VisitMut for Forever {
        fn visit_lifetime_mut(&mut self, lifetime: &mut syn::Lifetime) {
            *lifetime = parse_quote!('static);
        }
    }

    let mut ty = ty.clone();
    Forever.visit_type_mut(&mut ty);
    ty
}

/// Whether the type is text, a number or a bool, alone or in an `Option`. JSON gives those back.
pub fn is_primitive(ty: &Type) -> bool {
    is_one_of(ty, &PRIMITIVES)
}

/// The type that reads what `ty` writes: `String` for `&str`, `Vec<T>` for `&[T]`, `T` for `&T`.
pub fn owned(ty: &Type) -> Type {
    struct Owning;

    impl VisitMut for Owning {
        fn visit_type_mut(&mut self, ty: &mut Type) {
            while let Type::Reference(reference) = ungroup(ty) {
                *ty = match ungroup(&reference.elem) {
                    Type::Slice(syn::TypeSlice { elem, .. }) => {
                        parse_quote!(::std::vec::Vec<#elem>)
                    }
                    Type::Path(path) if path.path.is_ident("str") => {
                        parse_quote!(::std::string::String)
                    }
                    other => other.clone(),
                };
            }
            visit_mut::visit_type_mut(self, ty);
        }
    }

    let mut ty = ty.clone();
    Owning.visit_type_mut(&mut ty);
    ty
}

/// The types that serde's derive would put a bound on for a field of type `ty`.
pub fn bounded_by(ty: &Type, generics: &Generics) -> Vec<Type> {
    let mut search = Parameters { generics, with_associated: false, found: Vec::new() };
    if let Type::Path(path) = ungroup(ty)
        && path.path.segments.len() > 1
        && search.is_parameter(&path.path.segments[0].ident)
    {
        search.found.push(ty.clone());
    }
    search.visit_type(ty);
    search.found
}

/// Like [`bounded_by`], with associated types at any depth, as the standard derives have it.
pub fn generic_parts(ty: &Type, generics: &Generics) -> Vec<Type> {
    let mut search = Parameters { generics, with_associated: true, found: Vec::new() };
    search.visit_type(ty);
    search.found
}

struct Parameters<'a> {
    generics: &'a Generics,
    with_associated: bool,
    found: Vec<Type>,
}

impl Parameters<'_> {
    fn is_parameter(&self, name: &Ident) -> bool {
        self.generics.type_params().any(|parameter| parameter.ident == *name)
    }
}

impl Visit<'_> for Parameters<'_> {
    fn visit_path(&mut self, path: &Path) {
        if path.segments.last().is_some_and(|segment| segment.ident == "PhantomData") {
            return;
        }
        let is_generic = path.leading_colon.is_none() && self.is_parameter(&path.segments[0].ident);
        if is_generic && (self.with_associated || path.segments.len() == 1) {
            self.found.push(parse_quote!(#path));
        }
        visit::visit_path(self, path);
    }
}
