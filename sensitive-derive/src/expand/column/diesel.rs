//! A column for diesel 2.4: `Text` for a token, and `Text`, `Json` or `Jsonb` for JSON.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;

use super::{Content, Core};

pub fn impls(name: &Ident, content: Content) -> TokenStream {
    let text_types = match content {
        Content::Token => vec![quote!(__sql::Text)],
        Content::Json => vec![quote!(__sql::Text), quote!(__sql::Json)],
    };
    let as_text = text_types.iter().map(|sql_type| as_text(name, sql_type));
    let jsonb = (content == Content::Json).then(|| jsonb(name));
    let jsonb_type = jsonb.is_some().then(|| quote!(#[diesel(sql_type = __sql::Jsonb)]));
    quote! {
        use ::core::result::Result as __Result;
        use __library::{deserialize as __de, serialize as __ser, sql_types as __sql};
        use __library::backend::Backend as __Backend;

        // Diesel's derives read nothing but the name, and write their impls for the real type.
        #[derive(__library::expression::AsExpression, __de::FromSqlRow)]
        #[#Core::vanish]
        #(#[diesel(sql_type = #text_types)])*
        #jsonb_type
        struct #name;

        #(#as_text)*
        #jsonb
    }
}

/// Diesel's `expand_` macros keep their content only if that backend's feature is on.
fn as_text(name: &Ident, sql_type: &TokenStream) -> TokenStream {
    let bytes = quote!(::std::io::Write::write_all(__out, __text.as_bytes())?);
    let [postgres, mysql, mariadb] =
        [quote!(pg::Pg), quote!(mysql::Mysql), quote!(mariadb::Mariadb)]
            .map(|backend| to_sql(name, sql_type, &backend, &bytes));
    let sqlite = to_sql(name, sql_type, &quote!(sqlite::Sqlite), &quote!(__out.set_value(__text)));
    quote! {
        impl<__DB: __Backend> __de::FromSql<#sql_type, __DB> for #name
        where
            ::std::string::String: __de::FromSql<__sql::Text, __DB>,
        {
            fn from_sql(__value: <__DB as __Backend>::RawValue<'_>) -> __de::Result<Self> {
                let __text =
                    <::std::string::String as __de::FromSql<__sql::Text, __DB>>::from_sql(__value)?;
                __Result::Ok(<Self as __Column>::from_cell(&__text)?)
            }
        }

        __library::expand_pg! { #postgres }
        __library::expand_mysql! { #mysql }
        __library::expand_mariadb! { #mariadb }
        __library::expand_sqlite! { #sqlite }
    }
}

/// `write` puts `__text` in `__out`. One impl for all that collect bytes would overlap SQLite's.
fn to_sql(
    name: &Ident,
    sql_type: &TokenStream,
    backend: &TokenStream,
    write: &TokenStream,
) -> TokenStream {
    quote! {
        impl __ser::ToSql<#sql_type, __library::#backend> for #name {
            fn to_sql<'__b>(
                &'__b self,
                __out: &mut __ser::Output<'__b, '_, __library::#backend>,
            ) -> __ser::Result {
                let __text = __Column::to_cell(self)?;
                #write;
                __Result::Ok(__ser::IsNull::No)
            }
        }
    }
}

/// On PostgreSQL's wire, JSONB is its text behind a version byte.
fn jsonb(name: &Ident) -> TokenStream {
    let write = quote! {
        ::std::io::Write::write_all(__out, __VERSION)?;
        ::std::io::Write::write_all(__out, __text.as_bytes())?
    };
    let to_sql = to_sql(name, &quote!(__sql::Jsonb), &quote!(pg::Pg), &write);
    quote! {
        __library::expand_pg! {
            const __VERSION: &[u8] = &[1];

            impl __de::FromSql<__sql::Jsonb, __library::pg::Pg> for #name {
                fn from_sql(__value: __library::pg::PgValue<'_>) -> __de::Result<Self> {
                    let __json = __value.as_bytes().strip_prefix(__VERSION);
                    let __json = __json.ok_or("the column is not JSONB of version 1")?;
                    __Result::Ok(<Self as __Column>::from_cell(::core::str::from_utf8(__json)?)?)
                }
            }

            #to_sql
        }
    }
}
