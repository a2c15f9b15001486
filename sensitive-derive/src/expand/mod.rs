//! Code generation. Everything emitted is a table of rules or a thin call into core.

mod bounds;
mod column;
mod copy;
mod debug;
mod deserialize;
mod guard;
mod mask_spec;
mod omit;
mod read_back;
mod relocate;
mod schema;
mod serialize;
mod shadow;
mod strict;
mod table;

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{DeriveInput, Ident, LitStr};

pub use self::deserialize::deserialize;
pub use self::relocate::relocate;
pub use self::schema::{json_schema, to_schema, validate};
pub use self::serialize::serialize;
use crate::ast::{Field, Input};

/// Which of serde's two traits is being derived.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Serialize,
    Deserialize,
}

/// The path of core's hidden module.
struct Core;

impl ToTokens for Core {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(quote!(::sensitive_core::__private));
    }
}

pub fn unprotected(item: &DeriveInput, side: Side) -> TokenStream {
    copy::Copy::of(item).vanishing(side)
}

pub fn sensitive(input: &Input<'_>) -> TokenStream {
    let table = table::table(input);
    let guard = guard::guard(input);
    let debug = input.options.debug.as_ref().map(|key| debug::debug(input, key));
    let (strict, column) = (strict::strict(input), column::column(input));
    let warnings = column::row::warnings(input);
    quote!(#table #guard #debug #strict #column #warnings)
}

fn sensitive_impl(item: &DeriveInput, body: &TokenStream) -> TokenStream {
    let name = &item.ident;
    let (impl_generics, type_generics, where_clause) = item.generics.split_for_impl();
    let allow = allow_deprecated(item);
    quote! {
        #[automatically_derived]
        #allow
        impl #impl_generics ::sensitive_core::Sensitive for #name #type_generics #where_clause {
            #[inline]
            fn protected_fields() -> &'static [::sensitive_core::ProtectedField] {
                #body
            }
        }
    }
}

/// The errors, with stubs so that no others follow from missing impls.
pub fn sensitive_fallback(item: &DeriveInput, error: syn::Error) -> TokenStream {
    let error = error.into_compile_error();
    let stub = sensitive_impl(item, &quote!(&[]));
    let debug = debug::stub(item);
    let marker = marker(item);
    quote! {
        #error #stub #debug
        enum #marker {}
        impl #marker {
            const ERRORS_REPORTED: () = ();
        }
    }
}

/// A stub for an item with mistakes. It compiles only beside the errors that `Sensitive` reports.
pub fn serde_fallback(item: &DeriveInput, side: Side) -> TokenStream {
    let stub = unprotected(item, side);
    let marker = marker(item);
    quote!(#stub const _: () = #marker::ERRORS_REPORTED;)
}

/// The hidden type through which the three derives of an item find each other. If `Sensitive` is
/// forgotten, the compiler reports this name as missing, so it carries the fix.
fn marker(item: &DeriveInput) -> Ident {
    format_ident!(
        "__add_Sensitive_to_the_derives_of_{}",
        item.ident.unraw(),
        span = Span::call_site()
    )
}

/// Scopes what `Serialize` or `Deserialize` emits, with the marker as `__Marker`. Named once and at
/// the user's own token, a missing marker is one error for both derives.
fn with_marker(input: &Input<'_>, side: Side, items: &TokenStream) -> TokenStream {
    let mut marker = marker(input.item);
    marker.set_span(input.item.ident.span());
    let mark = guard::mark(side);
    quote!(const _: () = { type __Marker = #marker; #items #mark };)
}

/// The item's type with its parameters, valid in type and in expression position.
fn owner(item: &DeriveInput) -> TokenStream {
    let name = &item.ident;
    let (_, type_generics, _) = item.generics.split_for_impl();
    let turbofish = type_generics.as_turbofish();
    quote!(#name #turbofish)
}

fn allow_deprecated(item: &DeriveInput) -> Option<TokenStream> {
    let has = |attributes: &[syn::Attribute]| {
        crate::attr::named(attributes, "deprecated").next().is_some()
    };
    let in_fields = |fields: &syn::Fields| fields.iter().any(|field| has(&field.attrs));
    let inside = match &item.data {
        syn::Data::Struct(data) => in_fields(&data.fields),
        syn::Data::Enum(data) => {
            data.variants.iter().any(|variant| has(&variant.attrs) || in_fields(&variant.fields))
        }
        syn::Data::Union(_) => false,
    };
    let allowed = crate::attr::named(&item.attrs, "allow")
        .flat_map(crate::attr::entries)
        .flatten()
        .any(|lint| lint.to_string() == "deprecated");
    (inside || allowed || has(&item.attrs)).then(|| quote!(#[allow(deprecated)]))
}

fn option(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or_else(|| quote!(#Core::None), |value| quote!(#Core::Some(#value)))
}

/// A span at the user's tokens for errors to point at, and inside the macro so that lints do not.
fn near(tokens: &impl Spanned) -> Span {
    Span::call_site().located_at(tokens.span())
}

/// Tokens as the string that a serde attribute takes.
fn quoted(tokens: &TokenStream, field: Field<'_>) -> LitStr {
    LitStr::new(&tokens.to_string(), near(field.serde.ty))
}

/// A user's path, for use outside the type's own impls.
fn without_self(path: impl ToTokens, with: &TokenStream) -> TokenStream {
    let replace = |token| match token {
        TokenTree::Ident(name) if name == "Self" => with.clone(),
        TokenTree::Group(group) => {
            Group::new(group.delimiter(), without_self(group.stream(), with)).into_token_stream()
        }
        other => other.into(),
    };
    path.into_token_stream().into_iter().flat_map(replace).collect()
}

/// The path of the function in core that serde calls for a field.
fn glue_path(
    input: &Input<'_>,
    field: Field<'_>,
    index: usize,
    function: &Ident,
    side: Side,
) -> TokenStream {
    let has_own = side.has_own_function(field);
    let function = if has_own { &format_ident!("{function}_with") } else { function };
    let needs_owner = has_own || (side == Side::Serialize && input.checks_token(field));
    let owner = needs_owner.then(|| owner(input.item)).into_iter();
    quote!(#Core::#function::<__Marker, #(#owner,)* #index, _, _>)
}

/// The struct, or each variant, as a path from `Self` with its fields.
fn shapes<'a>(input: &'a Input<'_>) -> Vec<(TokenStream, Vec<Field<'a>>)> {
    if matches!(input.item.data, syn::Data::Struct(_)) {
        return vec![(quote!(Self), input.fields().collect())];
    }
    let mut fields = input.fields();
    let variants = input.variants().iter().map(|variant| {
        let name = &variant.ident;
        (quote!(Self::#name), fields.by_ref().take(variant.fields.len()).collect())
    });
    variants.collect()
}
