//! Any bytes as a request's envelope, as its claims, and as its protected header.
#![no_main]

use std::sync::LazyLock;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use libfuzzer_sys::fuzz_target;
use sensitive_http::{KeySet, ServerKey, fuzz_envelope};

static KEYS: LazyLock<([ServerKey; 3], KeySet)> = LazyLock::new(|| {
    let keys = [
        ServerKey::shared("s", &[1; 32]),
        ServerKey::generate_ec("e"),
        ServerKey::generate_rsa("r"),
    ]
    .map(Result::unwrap);
    (keys.clone(), KeySet::new(keys).unwrap())
});

fuzz_target!(|data: &[u8]| {
    let ([shared, public, _], keys) = &*KEYS;
    fuzz_envelope(keys, shared, data);
    fuzz_envelope(keys, public, data);
    // Mutation rarely gets through base64, so the bytes are also wrapped as a header.
    let header = URL_SAFE_NO_PAD.encode(data);
    for encrypted_key in ["", &"A".repeat(342)] {
        let compact =
            format!("{header}.{encrypted_key}.AAAAAAAAAAAAAAAA.AAAA.AAAAAAAAAAAAAAAAAAAAAA");
        fuzz_envelope(keys, shared, compact.as_bytes());
    }
});
