//! Rules files, as editors and shells save them.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::Rules;
use super::entry::bad_rule;
use crate::error::{Error, ErrorKind};
use crate::logs::json::{self, Origin};

/// A log that is named by mistake must not be read whole.
const MAX_LENGTH: u64 = 16 * 1024 * 1024;

impl Rules {
    /// Loads a rules file in the format of its extension: `.json`, `.toml` with the `toml` feature,
    /// or `.yaml` and `.yml` with the `yaml` feature. It may be UTF-8 or UTF-16, with or without a
    /// byte-order mark.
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
    File::open(path).and_then(|file| file.take(MAX_LENGTH + 1).read_to_end(&mut saved)).map_err(
        |error| Error::new(ErrorKind::Io, format!("the rules cannot be read: {}", error.kind())),
    )?;
    if saved.len() as u64 > MAX_LENGTH {
        return Err(Error::new(ErrorKind::TooLarge, "the rules are over the limit of 16 MiB"));
    }
    let text = decode(&saved)?;
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("toml") => parse_toml(&text),
        Some("yaml" | "yml") => parse_yaml(&text),
        Some("json") => parse_json(&text),
        // A pipe has no extension.
        _ if text.trim_start().starts_with('{') => parse_json(&text),
        _ => Err(bad_rule("the format is unknown; end the name in `.json`, `.toml` or `.yaml`")),
    }
}

fn decode(saved: &[u8]) -> Result<String, Error> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let (pairs, []) = saved.as_chunks() else { return None };
        let text = String::from_utf16(&pairs.iter().copied().map(unit).collect::<Vec<_>>()).ok()?;
        // UTF-32 starts alike, and reads as UTF-16 that is full of zeros.
        (!text.trim_end_matches('\0').contains('\0')).then_some(text)
    };
    let text = match saved {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(u16::from_be_bytes),
        _ => None,
    };
    let text = text.as_deref().map_or_else(|| json::utf8(saved, Origin::START), Ok)?;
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
        let is_at_star =
            ["an alias", "unknown anchor"].iter().any(|words| error.to_string().contains(words));
        let hint =
            if is_at_star { "; in YAML, a name that starts with `*` needs quotes" } else { "" };
        bad_rule(format!("{error}{hint}"))
    })
}

#[cfg(not(feature = "yaml"))]
fn parse_yaml(_: &str) -> Result<Rules, Error> {
    Err(bad_rule("rules in YAML need the `yaml` feature of `sensitive-core`"))
}
