//! A column for rusqlite, which keeps tokens and JSON alike as text.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;

use super::Core;

pub fn impls(name: &Ident) -> TokenStream {
    quote! {
        use ::std::boxed::Box as __Box;
        use __library::types as __types;

        impl __types::ToSql for #name {
            fn to_sql(&self) -> __library::Result<__types::ToSqlOutput<'_>> {
                (__COLUMN.write)(self)
                    .map(::core::convert::From::from)
                    .map_err(|__error| __library::Error::ToSqlConversionFailure(__Box::new(__error)))
            }
        }

        impl __types::FromSql for #name {
            fn column_result(__value: __types::ValueRef<'_>) -> __types::FromSqlResult<Self> {
                // SQLite keeps old numbers and bools as they were beside the new tokens.
                let __text: #Core::Cow<'_, str> = match __value {
                    __types::ValueRef::Integer(__number) => ::std::format!("{}", __number).into(),
                    __types::ValueRef::Real(__number) => ::std::format!("{:?}", __number).into(),
                    _ => __value.as_str()?.into(),
                };
                (__COLUMN.read)(&__text)
                    .map_err(|__error| __types::FromSqlError::Other(__Box::new(__error)))
            }
        }
    }
}
