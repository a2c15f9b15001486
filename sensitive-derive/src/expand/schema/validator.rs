//! `Validate`, for validator 0.21.
//!
//! Its derive puts the rejected value in each error with `to_value(..).unwrap()`. That leaks a
//! protected value, and panics on an `explicit` one. A `Serialize` cannot tell that call from a
//! store's, so the view has to be chosen around it. Their derive is therefore pointed at a trait
//! of ours with the same shape, and the real traits call that in the masked view.

use proc_macro2::TokenStream;
use quote::quote;
use sensitive_internals::guesses::validator::INPUTS;
use syn::{DeriveInput, parse_quote};

use super::{Core, library, value_of};
use crate::expand::copy::{self, Copy};

pub fn validate(item: &DeriveInput) -> TokenStream {
    let mut copy = Copy::keeping(item, &["validate"]);
    copy.retain(|attribute| !attribute.path().is_ident("serde"));
    copy::remove_keys(&mut copy.0.attrs, "validate", &["crate"]);
    copy.0.attrs.push(parse_quote!(#[validate(crate = "__validator")]));
    // Given a context, their derive implements only the one trait.
    let has_context = value_of(&item.attrs, "validate", "context").is_some();
    if !has_context {
        copy.0.attrs.push(parse_quote!(#[validate(context = __validator::NoContext)]));
    }

    let (library, copy, name) =
        (library(item, "validate", quote!(::validator)), copy.0, &item.ident);
    let (impl_generics, type_generics, where_clause) = item.generics.split_for_impl();
    let mut with_lifetime = item.generics.clone();
    with_lifetime.params.insert(0, parse_quote!('__a));
    let with_lifetime = with_lifetime.split_for_impl().0;
    let result = quote!(::core::result::Result<(), #library::ValidationErrors>);
    let (args, passed) = if has_context {
        (quote!(<Self as __validator::ValidateArgs<'__a>>::Args), quote!(__args))
    } else {
        (quote!(()), quote!(&__validator::NoContext))
    };
    let without_args = (!has_context).then(|| {
        quote! {
            impl #impl_generics #library::Validate for #name #type_generics #where_clause {
                fn validate(&self) -> #result {
                    #library::ValidateArgs::validate_with_args(self, ())
                }
            }
        }
    });
    let inputs = INPUTS;
    quote! {
        const _: () = {
            // Their code for a nested field needs it.
            #[allow(unused_imports)]
            use #library::Validate as _;

            #[allow(dead_code)]
            mod __validator {
                pub use #library::*;

                pub struct NoContext;

                pub trait ValidateArgs<'a> {
                    type Args;
                    fn validate_with_args(&self, args: Self::Args) -> #result;
                }

                pub fn remove_inputs(errors: &mut ValidationErrors) {
                    for kind in errors.errors_mut().values_mut() {
                        match kind {
                            ValidationErrorsKind::Field(all) => for error in all { #(error.params.remove(#inputs);)* },
                            ValidationErrorsKind::Struct(inner) => remove_inputs(inner),
                            ValidationErrorsKind::List(all) => all.values_mut().for_each(|inner| remove_inputs(inner)),
                        }
                    }
                }
            }

            #[derive(#library::Validate)]
            #[#Core::vanish]
            #copy

            impl #with_lifetime #library::ValidateArgs<'__a> for #name #type_generics #where_clause {
                type Args = #args;

                fn validate_with_args(&self, __args: Self::Args) -> #result {
                    let __check = || __validator::ValidateArgs::validate_with_args(self, #passed);
                    #Core::schema::in_masked_view(__check).map_err(|mut __errors| {
                        __validator::remove_inputs(&mut __errors);
                        __errors
                    })
                }
            }

            #without_args
        };
    }
}
