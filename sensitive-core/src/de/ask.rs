//! Asks a type what it wants to read, without giving it any input.

use serde::de::value::Error;
use serde::de::{Deserialize, Error as _, Expected, Visitor};

use super::forward_call::{Answer, AsDeserializer, Call};

/// The first call that a type makes for content, and its own words for that content.
pub(crate) struct Wish {
    pub(crate) call: Call,
    pub(crate) expecting: String,
}

/// `None` for a type that reads nothing.
pub(crate) fn wish_of<'de, T: Deserialize<'de>>() -> Option<Wish> {
    let mut wish = None;
    // The error is the one that ends the asking.
    let _ = T::deserialize(AsDeserializer(Asking { wish: &mut wish, depth: 0 }));
    wish
}

/// A type can be a wrapper around itself.
const MAX_WRAPPERS: u8 = 16;

struct Asking<'a> {
    wish: &'a mut Option<Wish>,
    depth: u8,
}

impl<'de> Answer<'de> for Asking<'_> {
    type Error = Error;

    fn is_human_readable(&self) -> bool {
        true
    }

    fn answer<V: Visitor<'de>>(self, call: Call, visitor: V) -> Result<V::Value, Error> {
        let inside = Self { depth: self.depth + 1, ..self };
        match call {
            Call::Option {} if inside.depth < MAX_WRAPPERS => {
                visitor.visit_some(AsDeserializer(inside))
            }
            Call::Newtype { .. } if inside.depth < MAX_WRAPPERS => {
                visitor.visit_newtype_struct(AsDeserializer(inside))
            }
            _ => {
                let expecting = (&visitor as &dyn Expected).to_string();
                *inside.wish = Some(Wish { call, expecting });
                Err(Error::custom("there is no input"))
            }
        }
    }
}
