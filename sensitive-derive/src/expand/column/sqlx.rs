//! A column for sqlx 0.9, on any of its databases.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;

use super::{Content, Core};

pub fn impls(name: &Ident, content: Content) -> TokenStream {
    let (carrier, write, text) = match content {
        Content::Token => {
            (quote!(::std::string::String), quote!((__COLUMN.write)(self)?), quote!(&__held))
        }
        Content::Json => (
            quote!(__library::types::Json<::std::boxed::Box<#Core::RawValue>>),
            quote!(__library::types::Json(__COLUMN.write_raw(self)?)),
            quote!(__held.0.get()),
        ),
    };
    quote! {
        use ::core::result::Result::{self as __Result, Ok};

        impl<__DB: __library::Database> __library::Type<__DB> for #name
        where
            #carrier: __library::Type<__DB>,
        {
            fn type_info() -> __DB::TypeInfo {
                <#carrier as __library::Type<__DB>>::type_info()
            }

            fn compatible(__type: &__DB::TypeInfo) -> bool {
                <#carrier as __library::Type<__DB>>::compatible(__type)
            }
        }

        impl<'__q, __DB: __library::Database> __library::Encode<'__q, __DB> for #name
        where
            #carrier: __library::Encode<'__q, __DB>,
        {
            fn encode_by_ref(
                &self,
                __buffer: &mut __DB::ArgumentBuffer,
            ) -> __Result<__library::encode::IsNull, __library::error::BoxDynError> {
                <#carrier as __library::Encode<'__q, __DB>>::encode(#write, __buffer)
            }
        }

        impl<'__r, __DB: __library::Database> __library::Decode<'__r, __DB> for #name
        where
            #carrier: __library::Decode<'__r, __DB>,
        {
            fn decode(__value: __DB::ValueRef<'__r>) -> __Result<Self, __library::error::BoxDynError> {
                let __held = <#carrier as __library::Decode<'__r, __DB>>::decode(__value)?;
                Ok((__COLUMN.read)(#text)?)
            }
        }
    }
}
