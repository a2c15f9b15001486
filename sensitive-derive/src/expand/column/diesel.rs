//! A column for diesel 2.2 to 2.4: `Text` for a token, and `Text`, `Json` or `Jsonb` for JSON.
//!
//! A derive cannot ask which backends are on, and 2.2 has no macro that tells. So a glob brings in
//! what diesel has, and any other name falls through to a stand-in, for which no bound holds.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;

use super::{Content, Core};

pub fn impls(name: &Ident, content: Content) -> TokenStream {
    let (sql_types, impls) = match content {
        Content::Token => (vec![quote!(__sql::Text)], as_text(&quote!(__sql::Text))),
        Content::Json => (
            vec![quote!(__sql::Text), quote!(__sql::Json), quote!(Jsonb)],
            [as_text(&quote!(__sql::Text)), as_text(&quote!(__sql::Json)), jsonb()]
                .into_iter()
                .collect(),
        ),
    };
    quote! {
        use ::core::result::Result as __Result;
        use __library::{deserialize as __de, serialize as __ser, sql_types as __sql};
        use __library::backend::Backend as __Backend;
        use __library::query_builder::bind_collector as __collect;
        #[allow(unused_imports)]
        use {#Core::without_backends::{mariadb, mysql, pg, sqlite}, __sql::Binary as Jsonb};
        // The globs would also hide a type that is called `Money` or `Table`.
        type __Value = #name;

        const _: () = {
            #[allow(unused_imports)]
            use __sql::*;

            // Diesel's derives read nothing but the name, and write their impls for the real type.
            #[derive(__library::expression::AsExpression, __de::FromSqlRow)]
            #[#Core::vanish]
            #(#[diesel(sql_type = #sql_types)])*
            struct __Value;

            const _: () = {
                #[allow(unused_imports)]
                use __library::*;
                #impls
            };
        };
    }
}

fn as_text(sql_type: &TokenStream) -> TokenStream {
    // One impl for all that collect bytes would overlap SQLite's.
    let servers = [quote!(pg::Pg), quote!(mysql::Mysql), quote!(mariadb::Mariadb)]
        .map(|backend| to_bytes(sql_type, &backend, &quote!(b"")));
    let takes_string = quote! {
        for<'__c> sqlite::Sqlite: __Backend,
        for<'__c> ::std::string::String: ::core::convert::Into<
            <<sqlite::Sqlite as __Backend>::BindCollector<'__c> as __collect::BindCollector<'__c, sqlite::Sqlite>>::Buffer,
        >
    };
    let sqlite =
        to_sql(sql_type, &quote!(sqlite::Sqlite), &takes_string, &quote!(__out.set_value(__text)));
    quote! {
        impl<__DB: __Backend> __de::FromSql<#sql_type, __DB> for __Value
        where
            ::std::string::String: __de::FromSql<__sql::Text, __DB>,
        {
            fn from_sql(__value: <__DB as __Backend>::RawValue<'_>) -> __de::Result<Self> {
                let __text =
                    <::std::string::String as __de::FromSql<__sql::Text, __DB>>::from_sql(__value)?;
                __Result::Ok((__COLUMN.read)(&__text)?)
            }
        }

        #(#servers)*
        #sqlite
    }
}

/// On PostgreSQL's wire, JSONB is its text behind a version byte.
fn jsonb() -> TokenStream {
    let version = quote!(b"\x01");
    let to_sql = to_bytes(&quote!(Jsonb), &quote!(pg::Pg), &version);
    quote! {
        impl __de::FromSql<Jsonb, pg::Pg> for __Value
        where
            for<'__c> pg::Pg: __Backend,
            for<'__c> ::std::vec::Vec<u8>: __de::FromSql<__sql::Binary, pg::Pg>,
        {
            fn from_sql(__value: <pg::Pg as __Backend>::RawValue<'_>) -> __de::Result<Self> {
                let __bytes = <::std::vec::Vec<u8> as __de::FromSql<__sql::Binary, pg::Pg>>::from_sql(__value)?;
                let __json = __bytes.strip_prefix(#version).ok_or("the column is not JSONB of version 1")?;
                __Result::Ok((__COLUMN.read)(::core::str::from_utf8(__json)?)?)
            }
        }

        #to_sql
    }
}

fn to_bytes(sql_type: &TokenStream, backend: &TokenStream, prefix: &TokenStream) -> TokenStream {
    let collects_bytes = quote! {
        for<'__c> #backend: __Backend<BindCollector<'__c> = __collect::RawBytesBindCollector<#backend>>
    };
    let write = quote! {
        ::std::io::Write::write_all(__out, #prefix)?;
        ::std::io::Write::write_all(__out, __text.as_bytes())?
    };
    to_sql(sql_type, backend, &collects_bytes, &write)
}

/// `write` puts `__text` in `__out`.
fn to_sql(
    sql_type: &TokenStream,
    backend: &TokenStream,
    bounds: &TokenStream,
    write: &TokenStream,
) -> TokenStream {
    quote! {
        impl __ser::ToSql<#sql_type, #backend> for __Value where #bounds {
            fn to_sql<'__b>(&'__b self, __out: &mut __ser::Output<'__b, '_, #backend>) -> __ser::Result {
                let __text = (__COLUMN.write)(self)?;
                #write;
                __Result::Ok(__ser::IsNull::No)
            }
        }
    }
}
