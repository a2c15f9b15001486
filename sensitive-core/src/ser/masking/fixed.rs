//! Writes a fixed text or value in place of a whole value.

use serde::ser::{Serialize, Serializer};

use crate::ser::find_leaf::find_leaf;
use crate::ser::leaf::Leaf;

/// Writes `text` in place of a whole value. Null stays null, and an `Option` stays one.
pub(crate) fn write_fixed<T: Serialize + ?Sized, S: Serializer>(
    text: &str,
    value: &T,
    out: S,
) -> Result<S::Ok, S::Error> {
    write_fixed_leaf(Leaf::Str(text), value, out)
}

/// Like [`write_fixed`], for text, a number, a bool or null.
pub(crate) fn write_fixed_leaf<T: Serialize + ?Sized, S: Serializer>(
    fixed: Leaf<'_>,
    value: &T,
    out: S,
) -> Result<S::Ok, S::Error> {
    let (mut written, is_binary) = (fixed, !out.is_human_readable());
    let is_some = find_leaf(value, &mut |leaf| {
        written = match leaf {
            Leaf::None => Leaf::None,
            _ if leaf.is_null() => Leaf::Unit,
            _ if is_binary => in_type_of(leaf, fixed).unwrap_or(fixed),
            _ => fixed,
        };
    });
    write(written, is_some, out)
}

fn write<S: Serializer>(leaf: Leaf<'_>, is_some: bool, out: S) -> Result<S::Ok, S::Error> {
    struct Alone<'a>(Leaf<'a>);

    impl Serialize for Alone<'_> {
        fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
            self.0.write(out)
        }
    }

    match leaf {
        _ if !is_some => leaf.write(out),
        _ if leaf.is_null() => out.serialize_none(),
        _ => out.serialize_some(&Alone(leaf)),
    }
}

/// `fixed` in the type of `own`, which a binary format needs to read it back. `None` if it does
/// not fit that type.
pub(super) fn in_type_of<'a>(own: Leaf<'_>, fixed: Leaf<'a>) -> Option<Leaf<'a>> {
    let (whole, float) = match (own, fixed) {
        (Leaf::Str(_), Leaf::Str(_)) | (Leaf::Bool(_), Leaf::Bool(_)) => return Some(fixed),
        (_, Leaf::I64(number)) => (Some(i128::from(number)), number as f64),
        (_, Leaf::U64(number)) => (Some(i128::from(number)), number as f64),
        (_, Leaf::F64(number)) => (None, number),
        _ => return None,
    };
    Some(match own {
        Leaf::I8(_) => Leaf::I8(whole?.try_into().ok()?),
        Leaf::I16(_) => Leaf::I16(whole?.try_into().ok()?),
        Leaf::I32(_) => Leaf::I32(whole?.try_into().ok()?),
        Leaf::I64(_) => Leaf::I64(whole?.try_into().ok()?),
        Leaf::I128(_) => Leaf::I128(whole?),
        Leaf::U8(_) => Leaf::U8(whole?.try_into().ok()?),
        Leaf::U16(_) => Leaf::U16(whole?.try_into().ok()?),
        Leaf::U32(_) => Leaf::U32(whole?.try_into().ok()?),
        Leaf::U64(_) => Leaf::U64(whole?.try_into().ok()?),
        Leaf::U128(_) => Leaf::U128(whole?.try_into().ok()?),
        Leaf::F32(_) => Leaf::F32(float as f32),
        Leaf::F64(_) => Leaf::F64(float),
        _ => return None,
    })
}
