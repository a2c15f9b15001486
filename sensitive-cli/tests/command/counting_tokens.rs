//! `inspect --count`.

use data_encoding::{BASE64, HEXLOWER, HEXUPPER};
use sensitive_core::Keyring;

use crate::harness::{Folder, NEW_KEY, OLD_KEY, gzip, noise, utf16};

/// As short as a token can be.
fn token(key: &str) -> String {
    key.parse::<Keyring>().unwrap().field("a").encrypt(&1).unwrap()
}

fn under_old_key(count: usize) -> String {
    format!("    tokens  key id\n{count:>10}  911878b9\n")
}

#[test]
fn tokens_and_cells_are_counted_by_key_and_named_if_there_are_keys() {
    let (old, new, index) = (token(OLD_KEY), token(NEW_KEY), "a".repeat(26));
    let dump = format!(
        "COPY t (enc1_settings) FROM stdin;\n{old}\t{{\"a\":\"{new}\"}}\nix1_{index}.{old}"
    );
    let folder = Folder::new();
    let counted = folder.pipe(&dump, "inspect --count").succeeds();
    assert!(counted.contains(" 2  911878b9\n") && counted.lines().count() == 3, "{counted}");
    let named = folder.pipe(&dump, "inspect --count -k both.key").succeeds();
    assert!(named.contains(" 2  911878b9  one of your older keys\n"), "{named}");
    assert!(named.lines().any(|row| row.contains(" 1  ") && row.ends_with("your first key")));
    let lost = folder.pipe(&dump, "inspect --count -k new.key").exits(1, "");
    assert!(lost.contains("911878b9  none of your keys"), "{lost}");
    assert_eq!(folder.pipe("select 1;\n", "inspect --count").succeeds(), "no tokens\n");
}

/// An odd stride puts a token at every offset from the end of a block, on one long line.
#[test]
fn a_token_is_counted_once_wherever_it_lies_and_however_it_is_spelled() {
    let (folder, text) = (Folder::new(), format!("{}, ", token(OLD_KEY)).repeat(4096));
    let shifted = format!("{},", token(OLD_KEY)).repeat(4096);
    for saved in [
        text.clone().into_bytes(),
        gzip(&text),
        text.replace(", ", "\0\u{1}").into_bytes(),
        utf16(&text),
        HEXLOWER.encode(text.as_bytes()).into_bytes(),
        HEXUPPER.encode(text.as_bytes()).into_bytes(),
        BASE64.encode(shifted.as_bytes()).into_bytes(),
    ] {
        assert_eq!(folder.pipe(saved, "inspect --count").succeeds(), under_old_key(4096));
    }
    for before in ["", "a", "ab"] {
        let encoded = BASE64.encode(format!("{before}{}", token(OLD_KEY)).as_bytes());
        assert_eq!(folder.pipe(encoded, "inspect --count").succeeds(), under_old_key(1));
    }
}

#[test]
fn files_and_folders_are_added_up() {
    let folder = Folder::new();
    folder.write("dump/toc.dat", b"PGDMP\x01\x0e\0\x04\x08\x03");
    folder.write("dump/3301.dat.gz", gzip(token(OLD_KEY)));
    folder.write("cache", token(OLD_KEY));
    assert_eq!(folder.run("inspect --count dump cache").succeeds(), under_old_key(2));
    assert_eq!(folder.run("inspect --count cache typo").exits(7, "typo"), "");
}

#[test]
fn what_cannot_be_seen_into_never_reads_as_no_tokens() {
    let (folder, packed) = (Folder::new(), gzip(token(OLD_KEY)));
    for (saved, message) in [
        (b"PGDMP\x01\x0e\0\x04\x08\x01".to_vec(), "custom format"),
        (b"\x28\xb5\x2f\xfd".into(), "zstd"),
        ([&[b' '; 5000][..], &packed].concat(), "gzip data inside"),
        (gzip(&packed), "gzip data inside"),
        (format!("\\\\x{}", HEXLOWER.encode(&packed)).into(), "gzip data in hex"),
        (packed[..packed.len() - 4].into(), "cut short"),
        (noise(20_000), "compressed or encrypted"),
        (noise(200), "it is binary"),
        (b"--\n-- PostgreSQL database dump\n--\n".into(), "the dump is cut short"),
        (Vec::new(), "empty"),
    ] {
        assert_eq!(folder.pipe(saved, "inspect --count").exits(3, message), "");
    }
}

#[test]
fn tokens_in_sight_beside_others_that_are_not_are_no_success() {
    let saved = [token(OLD_KEY).as_bytes(), b"\n", &noise(20_000)].concat();
    let counted = Folder::new().pipe(saved, "inspect --count").exits(3, "count is incomplete");
    assert_eq!(counted, under_old_key(1));
}
