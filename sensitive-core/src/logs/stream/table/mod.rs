//! CSV and TSV. A row is taken as an object whose members have the names in the header, and only
//! the cells that change are written anew.

mod columns;
mod header;
mod record;
mod rows;

pub(super) use self::header::{Shape, Sighting, expect, guess};
pub(super) use self::rows::rewrite;
