//! What the derive's column impls name beside [`ColumnType`].

use std::marker::PhantomData;

pub use serde_json::value::RawValue;

#[cfg(feature = "encrypt")]
pub use super::token::TokenColumn;
use super::{ColumnType, errors, json};
use crate::error::Error;

/// What a column holds.
#[derive(Clone, Copy)]
pub enum Form {
    Json,
    #[cfg(feature = "encrypt")]
    Token(TokenColumn),
}

/// The conversions of one type, as functions, so that the library impls need no bound of their own.
pub struct Conversions<T> {
    pub write: fn(&T) -> Result<String, Error>,
    pub read: fn(&str) -> Result<T, Error>,
    /// For a library that writes JSON through serde.
    pub write_raw: fn(&T) -> Result<Box<RawValue>, Error>,
    /// For a library that carries JSON as a tree.
    pub write_tree: fn(&T) -> Result<serde_json::Value, Error>,
}

#[must_use]
pub const fn conversions<T: ColumnType>() -> Conversions<T> {
    Conversions { write: T::to_cell, read: T::from_cell, write_raw, write_tree: json::write_tree }
}

fn write_raw<T: ColumnType>(value: &T) -> Result<Box<RawValue>, Error> {
    RawValue::from_string(value.to_cell()?).map_err(|error| errors::unreadable::<T>(&error))
}

/// `RowField::<T>::AT_REST` is a warning unless `T` is a column type, whose own constant hides
/// that of [`PlainField`]. A derive has no other way to warn.
pub struct RowField<T: ?Sized>(PhantomData<T>);

impl<T: ColumnType> RowField<T> {
    pub const AT_REST: () = ();
}

pub trait PlainField {
    #[deprecated(
        note = "a SQL driver never calls serde, so it stores this field as plaintext; move `#[encrypt(at_rest)]` to a newtype with `#[sensitive(column(...))]`, and give the field that type"
    )]
    const AT_REST: () = ();
}

impl<T: ?Sized> PlainField for RowField<T> {}

/// Stands in for `sqlx::postgres` where that feature is off, which a derive cannot ask.
pub mod without_postgres {
    pub struct PgTypeInfo;

    impl PgTypeInfo {
        #[must_use]
        pub fn with_name(_: &'static str) -> Self {
            Self
        }
    }

    pub trait PgHasArrayType {
        fn array_type_info() -> PgTypeInfo;
        fn array_compatible(_: &PgTypeInfo) -> bool;
    }
}

/// Stands in for diesel's backends in the same way.
pub mod without_backends {
    pub mod mariadb {
        pub struct Mariadb;
    }
    pub mod mysql {
        pub struct Mysql;
    }
    pub mod pg {
        pub struct Pg;
    }
    pub mod sqlite {
        pub struct Sqlite;
    }
}
