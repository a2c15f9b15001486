//! Files as editors, shells and log rotation save them.

use crate::harness::{Folder, NEW_KEY, OLD_KEY, SECRET, filler, gunzip, gzip, utf16};

const LOG: &str = "{\"city\":\"São Paulo 🌆 東京都の天気はとてもいいですね、さようなら\",\"pin\":\"hunter2\"}\r\npin=hunter2\r\n";

fn forms(text: &str) -> [Vec<u8>; 5] {
    let big_endian = |bytes: &[u8]| bytes.chunks(2).flat_map(|unit| [unit[1], unit[0]]).collect();
    let (marked, bare) = (utf16(text), utf16(text).split_off(2));
    [format!("\u{feff}{text}").into(), big_endian(&marked), big_endian(&bare), marked, bare]
}

#[test]
fn every_form_gives_the_same_utf8() {
    let folder = Folder::new();
    for saved in forms(LOG).into_iter().flat_map(|saved| [gzip(&saved), saved]) {
        assert_eq!(folder.pipe(saved, "mask").exits(0, "2 lines"), LOG.replace(SECRET, "****"));
    }
}

#[test]
fn in_place_keeps_the_form() {
    let folder = Folder::new();
    for (saved, masked) in forms(LOG).into_iter().zip(forms(&LOG.replace(SECRET, "****"))) {
        folder.write("plain", &saved);
        folder.write("packed", gzip(&saved));
        folder.run("mask --in-place plain packed").succeeds();
        assert_eq!(folder.bytes("plain"), masked);
        assert_eq!(gunzip(&folder.bytes("packed")), masked);
    }
}

#[test]
fn a_name_in_gz_is_compressed() {
    let folder = Folder::new();
    folder.pipe("pin=1\n", "mask -o out.gz").succeeds();
    assert_eq!(gunzip(&folder.bytes("out.gz")), b"pin=****\n");
}

#[test]
fn joined_gzip_files_are_read_to_the_end() {
    let joined = [gzip("pin=1\n"), gzip("otp=2\n")].concat();
    assert_eq!(Folder::new().pipe(joined, "mask").succeeds(), "pin=****\notp=****\n");
}

#[test]
fn characters_that_straddle_reads_survive() {
    let folder = Folder::new();
    for padding in ["a", "ab"] {
        let text = format!("[\"{padding}{}\"]\n", "🌆".repeat(100_000));
        folder.write("wide", utf16(&text));
        assert!(folder.run("mask -r paths.json wide").succeeds() == text);
    }
}

#[test]
fn utf16_that_is_cut_inside_a_character_is_still_masked() {
    let saved = utf16("pin=1\nbye");
    assert_eq!(
        Folder::new().pipe(&saved[..saved.len() - 1], "mask").succeeds(),
        "pin=****\nby\u{fffd}"
    );
}

#[test]
fn a_line_in_a_legacy_code_page_keeps_its_bytes_and_is_masked() {
    let folder = Folder::new();
    folder.write("log", b"Jos\xe9 pin=1\n");
    folder.run("mask --in-place log").exits(0, "1 line, 1 change\n");
    assert_eq!(folder.bytes("log"), b"Jos\xe9 pin=****\n");
}

#[test]
fn what_cannot_be_decoded_is_refused_and_left_whole() {
    let packed = gzip(LOG);
    let document = gzip(format!("[\n{}1]\n", filler(5000).replace('\n', ",\n")));
    let mut wrong_sum = packed.clone();
    wrong_sum[packed.len() - 6] ^= 1;
    let folder = Folder::new();
    for (saved, message) in [
        (packed[..packed.len() - 4].to_vec(), "log: line 3: the gzip data is cut short"),
        (document[..document.len() - 4].to_vec(), "log: line 5003: the gzip data is cut short"),
        (wrong_sum, "the gzip data is damaged"),
        (
            [utf16("a\n"), vec![0, 0xdc, b'a', 0]].concat(),
            "log: line 2: the UTF-16 text is damaged",
        ),
        (
            [utf16("a\n"), b"login failed with password=hunter2\n".into()].concat(),
            "log: line 2: the input starts as UTF-16",
        ),
        (LOG.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(), "UTF-32"),
        (LOG.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(), "UTF-32"),
        (gzip([&[b'a'; 257][..], b"ustar\0", &[0; 300]].concat()), "tar archive"),
        (b"PK\x03\x04 pin=1".into(), "compressed"),
        (crate::harness::noise(5000), "log: the input is binary"),
    ] {
        folder.write("log", &saved);
        folder.run("mask --in-place log").exits(3, message);
        assert!(folder.bytes("log") == saved, "{message}");
    }
}

#[test]
fn rules_keys_and_values_may_come_from_powershell() {
    let folder = Folder::new();
    folder.write("wide.yaml", utf16("$.iban: encrypt\r\n"));
    folder.write("wide.key", utf16(&format!("# keys\r\n{NEW_KEY}\r\n{OLD_KEY}\r\n")));
    let token = folder.pipe(utf16("José\r\n"), "encrypt -l iban -k old.key").succeeds();
    assert_eq!(folder.pipe(utf16(&token), "decrypt -l iban -k wide.key").succeeds(), "José\n");
    let record = format!("{{\"iban\":\"{}\"}}", token.trim());
    assert_eq!(
        folder.pipe(record, "restore -r wide.yaml -k wide.key").succeeds(),
        "{\"iban\":\"José\"}"
    );
}
