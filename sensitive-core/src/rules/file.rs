//! Rules files, as editors and shells save them.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use super::Rules;
use super::encoding::{Origin, utf8};
use super::entry::bad_rule;
use crate::error::{Error, ErrorKind};

/// A log that is named by mistake must not be read whole.
const MAX_LENGTH: u64 = 16 * 1024 * 1024;

impl Rules {
    /// Loads a rules file in JSON, in TOML with the `toml` feature, or in YAML with the `yaml`
    /// feature. Its extension tells which, or else its content does, so it may be a pipe. It may
    /// be UTF-8 or UTF-16, with or without a byte-order mark.
    ///
    /// ```
    /// let path = std::env::temp_dir().join(format!("rules-{}.json", std::process::id()));
    /// std::fs::write(&path, r#"{ "names": { "pin": "redact" } }"#)?;
    /// let rules = sensitive_core::Rules::from_file(&path)?;
    /// assert_eq!(rules.protect_json(br#"{"PIN":1}"#)?, br#"{"PIN":"****"}"#);
    /// # std::fs::remove_file(path)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the file cannot be read or does not hold valid rules. The error names the file.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        load(path).map_err(|error| error.because(&path.display().to_string()))
    }

    /// Reads rules in JSON. Unlike `serde_json`, it takes a byte-order mark and UTF-16.
    ///
    /// ```
    /// let rules = sensitive_core::Rules::from_json("\u{feff}{ \"$\": \"redact\" }".as_bytes())?;
    /// assert_eq!(rules.protect_json(b"1")?, br#""****""#);
    /// # Ok::<(), sensitive_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the bytes are in another encoding, or are not JSON or not valid rules.
    pub fn from_json(json: &[u8]) -> Result<Self, Error> {
        parse_json(&decode(json)?)
    }
}

fn load(path: &Path) -> Result<Rules, Error> {
    let mut saved = Vec::new();
    let read = File::open(path).and_then(|file| file.take(MAX_LENGTH + 1).read_to_end(&mut saved));
    read.map_err(|error| unreadable(&error))?;
    if saved.len() as u64 > MAX_LENGTH {
        return Err(Error::new(ErrorKind::TooLarge, "the rules are over the limit of 16 MiB"));
    }
    let text = decode(&saved)?;
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("toml") => parse_toml(&text),
        Some("yaml" | "yml") => parse_yaml(&text),
        Some("json") => parse_json(&text),
        _ if text.trim_start().starts_with('{') => parse_json(&text),
        _ if starts_as_toml(&text) => {
            parse_toml(&text).map_err(|error| error.because("read as TOML"))
        }
        _ => parse_yaml(&text).map_err(|error| error.because("read as YAML")),
    }
}

fn unreadable(error: &io::Error) -> Error {
    let cause = match error.kind() {
        io::ErrorKind::NotFound => {
            "there is no such rules file; check the path, and the folder that it starts from".into()
        }
        io::ErrorKind::IsADirectory => "this is a folder; name the rules file in it".into(),
        kind => format!("the rules cannot be read: {kind}"),
    };
    Error::new(ErrorKind::Io, cause)
}

/// Whether the first entry is `[table]` or `key = value`, where YAML has `key: value`.
fn starts_as_toml(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim_start);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with('#')).unwrap_or_default();
    // A key in quotes may hold either sign.
    let after_quotes =
        ['"', '\''].iter().find_map(|&quote| first.strip_prefix(quote)?.split_once(quote));
    let mut signs = after_quotes.map_or(first, |(_, rest)| rest).matches(['=', ':']);
    first.starts_with('[') || signs.next() == Some("=")
}

fn decode(saved: &[u8]) -> Result<String, Error> {
    let utf16 = |encoding: &'static Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(saved)?;
        // UTF-32 starts alike, and reads as UTF-16 that is full of zeros.
        (!text.trim_end_matches('\0').contains('\0')).then_some(text)
    };
    let text = match saved {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(UTF_16BE),
        _ => None,
    };
    let text = text.as_deref().map_or_else(|| utf8(saved, Origin::START), Ok)?;
    // DOS tools end a file with this mark.
    Ok(text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']).to_owned())
}

fn parse_json(text: &str) -> Result<Rules, Error> {
    serde_json::from_str(text).map_err(|error| {
        let context = if error.is_data() { "" } else { "the rules are not valid JSON: " };
        bad_rule(format!("{context}{error}"))
    })
}

#[cfg(feature = "toml")]
fn parse_toml(text: &str) -> Result<Rules, Error> {
    // The error's own text quotes the line, and the file may be another than was meant.
    let explain = |context: &str, error: toml::de::Error| {
        let before = error
            .span()
            .and_then(|span| text.get(..span.start))
            .filter(|before| !before.is_empty());
        let line = before.map(|before| format!(" at line {}", before.split('\n').count()));
        bad_rule(format!("{context}{}{}", error.message().trim_end(), line.unwrap_or_default()))
    };
    let table = toml::Deserializer::parse(text)
        .map_err(|error| explain("the rules are not valid TOML: ", error))?;
    serde::Deserialize::deserialize(table).map_err(|error| explain("", error))
}

#[cfg(not(feature = "toml"))]
fn parse_toml(_: &str) -> Result<Rules, Error> {
    Err(bad_rule("rules in TOML need the `toml` feature of `sensitive-core`"))
}

#[cfg(feature = "yaml")]
fn parse_yaml(text: &str) -> Result<Rules, Error> {
    serde_yaml_ng::from_str(text).map_err(|error| {
        // The error's place may be that of the map around the name, so all of the text is searched.
        let has_bare_star =
            text.split(['\n', '{', ',']).any(|entry| entry.trim_start().starts_with('*'));
        let hint =
            if has_bare_star { "; in YAML, a name that starts with `*` needs quotes" } else { "" };
        bad_rule(format!("{error}{hint}"))
    })
}

#[cfg(not(feature = "yaml"))]
fn parse_yaml(_: &str) -> Result<Rules, Error> {
    Err(bad_rule("rules in YAML need the `yaml` feature of `sensitive-core`"))
}
