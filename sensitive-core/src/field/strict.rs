//! What `#[sensitive(nested)]` asks of a field's type.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::rc::Rc;
use std::sync::Arc;

use crate::wrappers::{Plain, Stored};

/// A type with `#[sensitive(strict)]`, or a container of such.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not `strict`, so it could print or write a field that nobody decided on",
    label = "`nested` needs a `strict` type",
    note = "derive `Sensitive` for it with `#[sensitive(strict)]`, or give this field a rule or `public`"
)]
pub trait Strict {}

pub const fn require_strict<T: Strict + ?Sized>() {}

macro_rules! containers {
    ($([$($parameter:tt)*] $container:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($parameter)*> Strict for $container {}
    )*};
}

containers! {
    [T: Strict + ?Sized] &T;
    [T: Strict + ?Sized] Box<T>;
    [T: Strict + ?Sized] Rc<T>;
    [T: Strict + ?Sized] Arc<T>;
    [T: Strict + ?Sized + ToOwned<Owned: Strict>] Cow<'_, T>;
    [T: Strict] Option<T>;
    [T: Strict] [T];
    [T: Strict, const N: usize] [T; N];
    [T: Strict] Vec<T>;
    [T: Strict] VecDeque<T>;
    [T: Strict] BTreeSet<T>;
    [T: Strict, S] HashSet<T, S>;
    [K: PlainKey, T: Strict] BTreeMap<K, T>;
    [K: PlainKey, T: Strict, S] HashMap<K, T, S>;
    [T: Strict] Stored<T>;
    [T: Strict] Plain<T>;
    [A: Strict, B: Strict] (A, B);
    [A: Strict, B: Strict, C: Strict] (A, B, C);
}

/// A map's key that has no protected field for its `Debug` to show.
pub trait PlainKey {}

impl<T: Strict> PlainKey for T {}

macro_rules! plain_keys {
    ($($key:ty)*) => {$(impl PlainKey for $key {})*};
}

plain_keys!(String char bool i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
