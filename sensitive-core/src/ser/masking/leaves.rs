//! The policy that masks a value leaf by leaf.

use serde::ser::{self, Serialize, Serializer};

use super::map_keys::OpenMaps;
use super::{Masking, unserializable};
use crate::mask::{Buffer, REDACTED};
use crate::ser::find_leaf::find_leaf;
use crate::ser::leaf::Leaf;
use crate::ser::open_raw_json::OpenedJson;
use crate::ser::walk::{Nest, Policy};

#[derive(Clone, Copy)]
pub(super) struct Leaves<'a> {
    masking: Masking<'a>,
    /// Under `map_keys`, the keys written so far, and the number of maps round this value.
    keys: Option<(&'a OpenMaps, usize)>,
}

impl<'a> Leaves<'a> {
    #[inline]
    pub(super) fn new(masking: Masking<'a>, maps: Option<&'a OpenMaps>) -> Self {
        Self { masking, keys: maps.map(|maps| (maps, 0)) }
    }
}

impl Policy for Leaves<'_> {
    fn leaf<S: Serializer>(self, leaf: Leaf<'_>, out: S) -> Result<S::Ok, S::Error> {
        match leaf {
            Leaf::Json(json) => OpenedJson::new(self, json).serialize(out),
            _ => self
                .masking
                .mask(leaf, &mut Buffer::new())
                .map_err(|error| self.masking.raise::<S::Error>(error))?
                .write(out),
        }
    }

    #[inline]
    fn text<S: Serializer>(self, text: &str, out: S) -> Result<S::Ok, S::Error> {
        let mut masked = Buffer::new();
        match self.masking.rule.write(text, &mut masked) {
            Ok(()) => out.serialize_str(masked.as_str()),
            Err(error) => Err(self.masking.raise(error)),
        }
    }

    fn failed<E: ser::Error>(self, message: &str) -> E {
        self.masking.raise(unserializable(message))
    }

    /// Masks work on text, so an address or a UUID gives its text form in every format.
    fn is_human_readable(self, _: &impl Serializer) -> bool {
        true
    }

    #[inline]
    fn enter<E: ser::Error>(self, nest: Nest) -> Result<Self, E> {
        Ok(match (nest, self.keys) {
            (Nest::Map { .. }, Some((maps, depth))) => {
                Self { keys: Some((maps, maps.open(depth))), ..self }
            }
            _ => self,
        })
    }

    fn at_entry<K: Serialize + ?Sized, E: ser::Error>(
        self,
        key: &K,
    ) -> Result<(Self, Option<String>), E> {
        let Some((maps, depth)) = self.keys else { return Ok((self, None)) };
        let mut masked = None;
        find_leaf(key, &mut |leaf| {
            masked = leaf.text(&mut Leaf::text_space()).map(|key| self.masking.mask_key(key))
        });
        let masked = masked.unwrap_or_else(|| Ok(REDACTED.to_owned()));
        Ok((self, Some(maps.add_key(depth, masked))))
    }
}
