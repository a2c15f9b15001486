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
    Ok(match path.extension().and_then(|extension| extension.to_str()) {
        Some("toml") => toml::from_str(&fs::read_to_string(path)?)?,
        Some("yaml" | "yml") => serde_yaml_ng::from_str(&fs::read_to_string(path)?)?,
        _ => Rules::from_json(&fs::read(path)?)?,
    })
}

fn run() -> Result<(), Box<dyn Error>> {
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/data");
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
