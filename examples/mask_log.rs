//! Masks a JSON Lines log by a rules file in JSON, TOML or YAML.
//!
//! `cargo run --example mask_log -- RULES LOG`; with no arguments it uses the files in `examples/data`.

use std::error::Error;
use std::fs::{self, File};
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use sensitive_core::Rules;

fn load(path: &Path) -> Result<Rules, Box<dyn Error>> {
    let text = String::from_utf8(fs::read(path)?).map_err(|error| match error.as_bytes() {
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => "the rules file is UTF-16; save it as UTF-8",
        _ => "the rules file is not UTF-8; save it as UTF-8",
    })?;
    // Windows editors add a byte-order mark, which the YAML parser trips over.
    let text = text.trim_start_matches('\u{feff}');
    Ok(match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("toml") => toml::from_str(text)?,
        Some("yaml" | "yml") => serde_yaml_ng::from_str(text)?,
        _ => Rules::from_json(text.as_bytes())?,
    })
}

fn run() -> Result<(), Box<dyn Error>> {
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("data");
    let mut arguments = std::env::args_os().skip(1).map(PathBuf::from);
    let rules = load(&arguments.next().unwrap_or_else(|| samples.join("rules.json")))?;
    let log = File::open(arguments.next().unwrap_or_else(|| samples.join("requests.jsonl")))?;
    Ok(rules.protect_json_lines(log, BufWriter::new(io::stdout().lock()))?)
}

fn main() -> ExitCode {
    run()
        .inspect_err(|error| eprintln!("{error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
