//! A column for sqlx 0.8 and 0.9, on any of its databases.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;

use super::{Content, Core};
use crate::attr::column::SqlxVersion;

pub fn impls(
    name: &Ident,
    content: Content,
    version: SqlxVersion,
    keeps_order: bool,
) -> TokenStream {
    let lifetime = (version == SqlxVersion::V0_8).then(|| quote!(<'__q>));
    let (carrier, read) = match content {
        Content::Token => (
            quote!(
                type __Carrier = ::std::string::String;
            ),
            None,
        ),
        Content::Json => (
            quote! {
                use __library::types::Json as __Json;
                type __Carrier = __Json<::std::boxed::Box<#Core::RawValue>>;
            },
            Some(quote! {
                let __type = __library::ValueRef::type_info(&__value);
                if !<str as __library::Type<__DB>>::compatible(&__type) {
                    let __json = <__Carrier as __library::Decode<'__r, __DB>>::decode(__value)?;
                    return __Result::Ok((__COLUMN.read)(__json.0.get())?);
                }
            }),
        ),
    };
    // The wire format of `json` is the text itself.
    let (writer, write) = match content {
        Content::Json if !keeps_order => {
            (quote!(__Carrier), quote!(__Json((__COLUMN.write_raw)(self)?)))
        }
        _ => (quote!(::std::string::String), quote!((__COLUMN.write)(self)?)),
    };
    let carrier_type = quote!(<__Carrier as __library::Type<__DB>>::type_info());
    let (type_info, array_type_info) = if keeps_order {
        // Only on PostgreSQL is the type of a `PgTypeInfo` that of the database's own.
        let json = quote!((&__json_type() as &dyn ::core::any::Any).downcast_ref().cloned());
        (
            quote!(#json.unwrap_or_else(<str as __library::Type<__DB>>::type_info)),
            quote!(postgres::PgTypeInfo::with_name("_json")),
        )
    } else {
        (carrier_type, quote!(<__Carrier as postgres::PgHasArrayType>::array_type_info()))
    };
    let postgres = postgres(name, &array_type_info);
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
                #type_info
            }

            // A database takes JSON into a text column, so it has to be read from there too.
            fn compatible(__type: &<__DB as __library::Database>::TypeInfo) -> bool {
                <__Carrier as __library::Type<__DB>>::compatible(__type)
                    || <str as __library::Type<__DB>>::compatible(__type)
            }
        }

        impl<'__q, __DB: __library::Database> __library::Encode<'__q, __DB> for #name
        where
            #writer: __library::Encode<'__q, __DB>,
        {
            fn encode_by_ref(
                &self,
                __buffer: &mut <__DB as __library::Database>::ArgumentBuffer #lifetime,
            ) -> __Result<__library::encode::IsNull, __Error> {
                <#writer as __library::Encode<'__q, __DB>>::encode(#write, __buffer)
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

        #postgres
    }
}

/// Lets a `Vec` of the type be a PostgreSQL array. The glob brings in `sqlx::postgres` if that
/// feature is on, and otherwise the name falls through to core's stand-in.
fn postgres(name: &Ident, array_type_info: &TokenStream) -> TokenStream {
    quote! {
        #[allow(unused_imports)]
        use #Core::without_postgres as postgres;
        // The glob would also hide a type that is called `Row` or `Transaction`.
        type __Element = #name;

        #[allow(dead_code)]
        fn __json_type() -> impl ::core::any::Any {
            #[allow(unused_imports)]
            use __library::*;
            postgres::PgTypeInfo::with_name("json")
        }

        const _: () = {
            #[allow(unused_imports)]
            use __library::*;

            impl postgres::PgHasArrayType for __Element
            where
                for<'__a> __Carrier: postgres::PgHasArrayType,
                for<'__a> ::std::string::String: postgres::PgHasArrayType,
            {
                fn array_type_info() -> postgres::PgTypeInfo {
                    #array_type_info
                }

                fn array_compatible(__type: &postgres::PgTypeInfo) -> bool {
                    <__Carrier as postgres::PgHasArrayType>::array_compatible(__type)
                        || <::std::string::String as postgres::PgHasArrayType>::array_compatible(__type)
                }
            }
        };
    }
}
