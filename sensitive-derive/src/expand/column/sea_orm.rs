//! A column for sea-orm 1.1 and 2. Its conversion to a `Value` cannot fail, so there a refusal is a panic.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;

use super::Content;

pub fn impls(name: &Ident, content: Content) -> TokenStream {
    let (import, write, array_type, column_type) = match content {
        Content::Token => {
            (quote!(::std::string::String), quote!((__COLUMN.write)), quote!(String), quote!(Text))
        }
        Content::Json => (
            quote!(__library::JsonValue),
            quote!((__COLUMN.write_tree)),
            quote!(Json),
            quote!(JsonBinary),
        ),
    };
    let (text, otherwise) = match content {
        Content::Token => (quote!(__held), quote!(return __Result::Err(__error))),
        // A database takes JSON into a text column, so it has to be read from there too.
        Content::Json => (
            quote!(::std::string::ToString::to_string(&__held)),
            quote! {
                <::std::string::String as __library::TryGetable>::try_get_by(__row, __index)
                    .map_err(|_| __error)?
            },
        ),
    };
    let type_name = name.to_string();
    quote! {
        use ::core::convert::From as __From;
        use ::core::result::Result as __Result;
        use __library::sea_query as __query;
        use #import as __Carrier;

        impl __From<&#name> for __library::Value {
            #[track_caller]
            fn from(__value: &#name) -> Self {
                match #write(__value) {
                    __Result::Ok(__held) => __From::from(__held),
                    __Result::Err(__error) => ::core::panic!("{}", __error),
                }
            }
        }

        impl __From<#name> for __library::Value {
            #[track_caller]
            fn from(__value: #name) -> Self {
                __From::from(&__value)
            }
        }

        impl __library::TryGetable for #name {
            fn try_get_by<__I: __library::ColIdx>(
                __row: &__library::QueryResult,
                __index: __I,
            ) -> __Result<Self, __library::TryGetError> {
                let __text = match <__Carrier as __library::TryGetable>::try_get_by(__row, __index) {
                    __Result::Ok(__held) => #text,
                    __Result::Err(__error) => #otherwise,
                };
                (__COLUMN.read)(&__text).map_err(|__error| {
                    let __error: ::std::boxed::Box<dyn ::std::error::Error + ::core::marker::Send + ::core::marker::Sync> = __From::from(__error);
                    __library::TryGetError::DbErr(__library::DbErr::TryIntoErr {
                        from: "column",
                        into: #type_name,
                        // A `Box` in 1.1, and an `Arc` in 2.
                        source: __From::from(__error),
                    })
                })
            }
        }

        impl __query::ValueType for #name {
            fn try_from(__value: __library::Value) -> __Result<Self, __query::ValueTypeErr> {
                let __held = <__Carrier as __query::ValueType>::try_from(__value)?;
                let __text = #text;
                // `from_json` fills an absent field from an empty text. Were that read, as it
                // would be under `accept_plaintext`, its token would land in the input.
                if __text.is_empty() {
                    return __Result::Err(__query::ValueTypeErr);
                }
                (__COLUMN.read)(&__text).map_err(|_| __query::ValueTypeErr)
            }

            fn type_name() -> ::std::string::String {
                __From::from(#type_name)
            }

            fn array_type() -> __query::ArrayType {
                __query::ArrayType::#array_type
            }

            fn column_type() -> __query::ColumnType {
                __query::ColumnType::#column_type
            }
        }

        impl __query::Nullable for #name {
            fn null() -> __library::Value {
                <__Carrier as __query::Nullable>::null()
            }
        }

        impl __library::IntoActiveValue<#name> for #name {
            fn into_active_value(self) -> __library::ActiveValue<Self> {
                __library::ActiveValue::Set(self)
            }
        }
    }
}
