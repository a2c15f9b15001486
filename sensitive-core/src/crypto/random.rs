//! Random bytes.

use std::cell::RefCell;

use rand::rngs::{StdRng, SysRng};
use rand::{Rng, SeedableRng, TryRng};

use crate::error::{Error, ErrorKind};

thread_local! {
    static GENERATOR: RefCell<Option<StdRng>> = const { RefCell::new(None) };
}

pub(super) fn fill_from_system(bytes: &mut [u8]) -> Result<(), Error> {
    SysRng
        .try_fill_bytes(bytes)
        .map_err(|_| Error::new(ErrorKind::Io, "the operating system gave no random bytes"))
}

/// Bytes for a nonce. They can repeat after a `fork`, which the token format allows for.
pub(super) fn fresh() -> Result<[u8; 16], Error> {
    let mut bytes = [0; 16];
    let filled = GENERATOR.try_with(|generator| {
        let mut generator = generator.borrow_mut();
        if generator.is_none() {
            *generator = StdRng::try_from_rng(&mut SysRng).ok();
        }
        generator.as_mut().map(|generator| generator.fill_bytes(&mut bytes))
    });
    if filled != Ok(Some(())) {
        fill_from_system(&mut bytes)?;
    }
    Ok(bytes)
}
