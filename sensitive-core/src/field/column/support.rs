//! What the derive's column impls name beside [`ColumnType`].

use std::marker::PhantomData;

pub use serde_json::value::RawValue;

pub use super::json::write_tree;
#[cfg(feature = "encrypt")]
pub use super::token::TokenColumn;
use super::{ColumnType, errors};
use crate::error::Error;

/// What a column holds.
#[derive(Clone, Copy)]
pub enum Form {
    Json,
    #[cfg(feature = "encrypt")]
    Token(TokenColumn),
}

/// The content of a JSON column, for a library that writes it through serde.
pub fn write_raw<T: ColumnType>(value: &T) -> Result<Box<RawValue>, Error> {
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
