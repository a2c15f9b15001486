//! `keygen`, `encrypt`, `decrypt` and `inspect`.

use sensitive_core::{Key, Keyring};

use crate::harness::{Folder, NEW_KEY, OLD_KEY, Outcome, SECRET};

/// The known answer of the token format: 23, under the label `account.id`.
const TOKEN: &str = "enc1_kRh4ufa824QIK3XlAIq9aeohsJwQTEkPXu2c3IRvFj3dUA";

fn keyring() -> Keyring {
    OLD_KEY.parse().unwrap()
}

#[test]
fn keygen_makes_new_keys_and_never_overwrites() {
    let folder = Folder::new();
    let printed = folder.run("keygen").succeeds();
    assert_eq!(folder.run("keygen --out k").succeeds(), "");
    let saved = folder.text("k");
    assert!(printed != saved && printed.parse::<Key>().is_ok() && saved.parse::<Key>().is_ok());
    folder.run("keygen --out k").exits(7, "never overwritten");
    assert_eq!(folder.text("k"), saved);
}

#[test]
fn the_known_answer_is_made_and_opened() {
    let folder = Folder::new();
    let made = folder.pipe(" 23\n", "encrypt -k old.key -l account.id --json --deterministic");
    assert_eq!(made.succeeds(), format!("{TOKEN}\n"));
    assert_eq!(
        folder.run(&format!("decrypt -k both.key -l account.id {TOKEN}")).succeeds(),
        "23\n"
    );
}

#[test]
fn text_loses_one_line_end_and_gives_the_librarys_token() {
    let (folder, cipher) = (Folder::new(), keyring().field("note").bind("t7").deterministic());
    let encrypt = "encrypt -k old.key -l note --bind t7 --deterministic";
    for (input, value) in [("23", "23"), ("é\"\n", "é\""), ("a\r\n", "a"), (" a\nb\n\n", " a\nb\n")]
    {
        let token = cipher.encrypt(value).unwrap() + "\n";
        assert_eq!(folder.pipe(input, encrypt).succeeds(), token);
        let json = serde_json::to_string(value).unwrap() + "\n";
        assert_eq!(folder.pipe(&json, &format!("{encrypt} --json")).succeeds(), token);
        assert_eq!(
            folder.pipe(&token, "decrypt -k old.key -l note --bind t7").succeeds(),
            format!("{value}\n")
        );
        assert_eq!(
            folder.pipe(&token, "decrypt -k old.key -l note --bind t7 --json").succeeds(),
            json
        );
    }
}

#[test]
fn tokens_differ_unless_they_are_deterministic() {
    let folder = Folder::new();
    for arguments in ["encrypt -k old.key -l a", "encrypt -k old.key -l a --json"] {
        assert_ne!(folder.pipe("1", arguments).succeeds(), folder.pipe("1", arguments).succeeds());
    }
}

#[test]
fn json_keeps_its_order_and_every_digit() {
    let folder = Folder::new();
    let value = "{\n \"z\": 123456789012345678901234567890, \"a\": [1.10, null]\n}";
    let token = folder.pipe(value, "encrypt -k old.key -l a --json --bind t7").succeeds();
    assert_eq!(
        folder.pipe(token, "decrypt -k old.key -l a --bind t7").succeeds(),
        "{\"z\":123456789012345678901234567890,\"a\":[1.10,null]}\n"
    );
}

#[test]
fn values_that_have_no_token_are_refused() {
    let folder = Folder::new();
    for (input, options, message) in [
        (&b"\n"[..], "", "empty"),
        (b"hunter2\xff", "", "not UTF-8"),
        (b"hunter2", "--json", "invalid JSON"),
        (b"1 2", "--json", "invalid JSON"),
        (b"null", "--json", "null has no token"),
    ] {
        assert_eq!(
            folder.pipe(input, &format!("encrypt -k old.key -l a {options}")).exits(3, message),
            ""
        );
    }
}

#[test]
fn a_token_that_does_not_open_says_why() {
    let (folder, token) = (Folder::new(), keyring().field("a").encrypt(SECRET).unwrap());
    for (options, message) in [
        ("-k old.key -l b", "another label or binding"),
        ("-k old.key -l a --bind t7", "another label or binding"),
        ("-k new.key -l a", "unknown key id 911878b9"),
    ] {
        assert_eq!(folder.pipe(&token, &format!("decrypt {options}")).exits(6, message), "");
    }
}

#[test]
fn a_token_may_be_quoted_or_wrapped() {
    let folder = Folder::new();
    for pasted in [format!("  \"{TOKEN}\",\r\n"), format!("`{}\n  {}`", &TOKEN[..20], &TOKEN[20..])]
    {
        assert_eq!(folder.pipe(pasted, "decrypt -k old.key -l account.id").succeeds(), "23\n");
    }
}

#[test]
fn inspect_needs_no_key_and_names_the_key_if_there_are_any() {
    let (folder, facts) =
        (Folder::new(), "version: 1\nkey id:  911878b9\nlength:  2 bytes of JSON\n");
    assert_eq!(folder.run(&format!("inspect {TOKEN}")).succeeds(), facts);
    for (keys, code, verdict) in [
        ("old", 0, "your first key"),
        ("both", 0, "one of your older keys"),
        ("new", 1, "none of your keys"),
    ] {
        let output = folder.pipe(TOKEN, &format!("inspect -k {keys}.key")).exits(code, "");
        assert_eq!(output, format!("{facts}key:     {verdict}\n"));
    }
}

#[test]
fn what_is_not_one_token_is_refused() {
    let folder = Folder::new();
    for (input, message) in [
        (SECRET, "starts with `enc1_`"),
        ("", "starts with `enc1_`"),
        ("h1_kRh4ufa824QIK3XlAIq9aeohsJw", "one-way"),
        (&TOKEN[..25], "cut short"),
        (&format!("{TOKEN}\n{TOKEN}"), "several tokens"),
    ] {
        assert_eq!(folder.pipe(input, "inspect").exits(3, message), "");
    }
}

#[test]
fn a_key_file_takes_the_place_of_the_environment() {
    let folder = Folder::new();
    let decrypt = |keys: &str, options: &str| {
        let mut command = folder.command(&format!("decrypt -l account.id {options}"));
        Outcome::of(command.env("SENSITIVE_KEYS", keys), TOKEN.as_bytes())
    };
    assert_eq!(decrypt(&format!("{NEW_KEY},{OLD_KEY}"), "").succeeds(), "23\n");
    decrypt(OLD_KEY, "-k new.key").exits(6, "unknown key id");
    decrypt(OLD_KEY, "-k typo.key").exits(5, "cannot read the key file");
    decrypt(SECRET, "").exits(5, "SENSITIVE_KEYS");
    decrypt("", "").exits(5, "set SENSITIVE_KEYS or pass --key-file");
}
