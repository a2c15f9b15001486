//! `column(...)` and `index(...)` on a type.

use syn::{Error, Ident, LitStr, Result};

use super::Entry;

pub struct Column {
    /// The key, for errors to point at.
    pub key: Ident,
    pub libraries: Vec<(Library, Ident)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Library {
    Sqlx(SqlxVersion),
    Diesel,
    SeaOrm,
    Rusqlite,
}

/// No impl can serve both, as `ArgumentBuffer` takes a lifetime in one and none in the other.
#[derive(Clone, Copy, PartialEq)]
pub enum SqlxVersion {
    V0_8,
    V0_9,
}

const LIBRARIES: &[(&str, Library)] = &[
    ("sqlx", Library::Sqlx(SqlxVersion::V0_9)),
    ("diesel", Library::Diesel),
    ("sea_orm", Library::SeaOrm),
    ("rusqlite", Library::Rusqlite),
];

impl Column {
    pub fn parse<K>(entry: &Entry<'_, K>) -> Result<Self> {
        let mut libraries = Vec::new();
        entry.nested(LIBRARIES, |entry| {
            let library = match entry.key {
                Library::Sqlx(_) if entry.has_value() => {
                    Library::Sqlx(sqlx_version(&entry.value("\"0.8\"")?)?)
                }
                library => entry.flag().map(|_| library)?,
            };
            libraries.push((library, entry.name));
            Ok(())
        })?;
        Ok(Self { key: entry.name.clone(), libraries })
    }

    /// The user's word for the library, if the column is for it.
    pub fn library(&self, wanted: Library) -> Option<&Ident> {
        self.libraries.iter().find(|(library, _)| *library == wanted).map(|(_, name)| name)
    }
}

fn sqlx_version(version: &LitStr) -> Result<SqlxVersion> {
    match version.value().as_str() {
        "0.8" => Ok(SqlxVersion::V0_8),
        "0.9" => Ok(SqlxVersion::V0_9),
        _ => Err(Error::new_spanned(version, "expected `sqlx = \"0.8\"`, or `sqlx` alone for 0.9")),
    }
}

pub struct Index {
    /// The key, for errors to point at.
    pub key: Ident,
    pub ignore_case: bool,
    pub digits: bool,
    pub last: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum IndexKey {
    IgnoreCase,
    Digits,
    Last,
}

const INDEX_KEYS: &[(&str, IndexKey)] = &[
    ("ignore_case", IndexKey::IgnoreCase),
    ("digits", IndexKey::Digits),
    ("last", IndexKey::Last),
];

impl Index {
    pub fn parse<K>(entry: &Entry<'_, K>) -> Result<Self> {
        let key = entry.name.clone();
        let mut index = Self { key, ignore_case: false, digits: false, last: None };
        entry.nested(INDEX_KEYS, |entry| {
            match entry.key {
                IndexKey::IgnoreCase => index.ignore_case = entry.flag()?,
                IndexKey::Digits => index.digits = entry.flag()?,
                IndexKey::Last => {
                    let last = entry.number("4")?;
                    if last.value == 0 {
                        return Err(Error::new_spanned(last.literal, "`last` must be at least 1"));
                    }
                    index.last = Some(last.value);
                }
            }
            Ok(())
        })?;
        Ok(index)
    }
}
