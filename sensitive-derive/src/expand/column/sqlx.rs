//! A column for sqlx 0.9, on any of its databases. `Encode` has to name `ArgumentBuffer`, which
//! takes a lifetime in 0.8 and none in 0.9, so no impl can serve both.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;

use super::{Content, Core};

pub fn impls(name: &Ident, content: Content) -> TokenStream {
    let (carrier, write, read) = match content {
        Content::Token => (
            quote!(
                type __Carrier = ::std::string::String;
            ),
            quote!((__COLUMN.write)(self)?),
            None,
        ),
        Content::Json => (
            quote! {
                use __library::types::Json as __Json;
                type __Carrier = __Json<::std::boxed::Box<#Core::RawValue>>;
            },
            quote!(__Json(__COLUMN.write_raw(self)?)),
            Some(quote! {
                let __type = __library::ValueRef::type_info(&__value);
                if !<str as __library::Type<__DB>>::compatible(&__type) {
                    let __json = <__Carrier as __library::Decode<'__r, __DB>>::decode(__value)?;
                    return __Result::Ok((__COLUMN.read)(__json.0.get())?);
                }
            }),
        ),
    };
    let arrays = arrays(name);
    quote! {
        use ::core::result::Result as __Result;
        use __library::error::BoxDynError as __Error;
        #carrier

        impl<__DB: __library::Database> __library::Type<__DB> for #name
        where
            __Carrier: __library::Type<__DB>,
            str: __library::Type<__DB>,
        {
            fn type_info() -> <__DB as __library::Database>::TypeInfo {
                <__Carrier as __library::Type<__DB>>::type_info()
            }

            // A database takes JSON into a text column, so it has to be read from there too.
            fn compatible(__type: &<__DB as __library::Database>::TypeInfo) -> bool {
                <__Carrier as __library::Type<__DB>>::compatible(__type)
                    || <str as __library::Type<__DB>>::compatible(__type)
            }
        }

        impl<'__q, __DB: __library::Database> __library::Encode<'__q, __DB> for #name
        where
            __Carrier: __library::Encode<'__q, __DB>,
        {
            fn encode_by_ref(
                &self,
                __buffer: &mut <__DB as __library::Database>::ArgumentBuffer,
            ) -> __Result<__library::encode::IsNull, __Error> {
                <__Carrier as __library::Encode<'__q, __DB>>::encode(#write, __buffer)
            }
        }

        impl<'__r, __DB: __library::Database> __library::Decode<'__r, __DB> for #name
        where
            __Carrier: __library::Decode<'__r, __DB>,
            &'__r str: __library::Decode<'__r, __DB>,
            str: __library::Type<__DB>,
        {
            fn decode(
                __value: <__DB as __library::Database>::ValueRef<'__r>,
            ) -> __Result<Self, __Error> {
                #read
                let __text = <&'__r str as __library::Decode<'__r, __DB>>::decode(__value)?;
                __Result::Ok((__COLUMN.read)(__text)?)
            }
        }

        #arrays
    }
}

/// Lets a `Vec` of the type be a PostgreSQL array. The glob brings in `sqlx::postgres` if that
/// feature is on, and otherwise the name falls through to core's stand-in.
fn arrays(name: &Ident) -> TokenStream {
    quote! {
        #[allow(unused_imports)]
        use #Core::without_postgres as postgres;
        // The glob would also hide a type that is called `Row` or `Transaction`.
        type __Element = #name;

        const _: () = {
            #[allow(unused_imports)]
            use __library::*;

            impl postgres::PgHasArrayType for __Element
            where
                for<'__a> __Carrier: postgres::PgHasArrayType,
            {
                fn array_type_info() -> postgres::PgTypeInfo {
                    <__Carrier as postgres::PgHasArrayType>::array_type_info()
                }

                fn array_compatible(__type: &postgres::PgTypeInfo) -> bool {
                    <__Carrier as postgres::PgHasArrayType>::array_compatible(__type)
                }
            }
        };
    }
}
