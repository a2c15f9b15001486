//! The command line, and its help.

use std::num::NonZeroU16;
use std::path::PathBuf;

use clap::error::{ContextKind, ErrorKind};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use clap_complete::Shell;

use crate::failure::{Exit, Failure};

/// Masks personal data in logs, JSON and CSV, and opens and rotates encrypted fields.
#[derive(Parser)]
#[command(name = "sensitive", version, max_term_width = 100)]
#[command(after_help = "\
Examples:
  sensitive mask app.log -o clean.log
  tail -f app.log | sensitive mask
  sensitive decrypt --label email < token.txt

Keys come from SENSITIVE_KEYS or --key-file. The first key writes, and all of them read.

Exit codes:
  0  done, or the reader closed the pipe
  1  done, with a finding: an unused rule, an unknown key, or a token left under an old key
  2  the command line is wrong
  3  the input was refused
  4  the rules cannot be loaded
  5  the keys are missing or cannot be loaded
  6  a token does not open
  7  a file cannot be read or written")]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Mask logs, JSON, CSV or a folder of them
    #[command(after_help = "\
Examples:
  sensitive mask app.log -o clean.log
  tail -f app.log | sensitive mask
  sensitive mask support-bundle -o clean-bundle
  sensitive mask --rules rules.yaml --in-place export.json.gz")]
    Mask(Mask),

    /// Open the tokens that a rules file names
    #[command(after_help = "\
Examples:
  sensitive restore --rules rules.yaml --key-file app.key export.jsonl")]
    Restore(Reopen),

    /// Move the tokens that a rules file names to the first key
    #[command(after_help = "\
Examples:
  cat new.key old.key > both.key
  sensitive rewrap --rules rules.yaml --key-file both.key --in-place export.jsonl")]
    Rewrap(Reopen),

    /// Show what the rules would change in a sample, with no value, or validate a rules file
    #[command(after_help = "\
Examples:
  sensitive check --list app.log
  sensitive check --rules rules.yaml
  sensitive check --rules rules.yaml sample.jsonl")]
    Check(Check),

    /// Print the built-in rules, as a rules file
    #[command(after_help = "\
Examples:
  sensitive rules > rules.json")]
    Rules,

    /// Print a new key
    #[command(after_help = "\
Examples:
  export SENSITIVE_KEYS=$(sensitive keygen)
  sensitive keygen --out app.key")]
    Keygen {
        /// Write the key to a new file that only you can read
        #[arg(short, long, value_name = "FILE")]
        out: Option<PathBuf>,
    },

    /// Encrypt one value from standard input
    #[command(after_help = "\
Examples:
  sensitive encrypt --label email --deterministic < email.txt
  jq .balance account.json | sensitive encrypt --label balance --json --bind tenant-7")]
    Encrypt(Encrypt),

    /// Open one token
    #[command(after_help = "\
Examples:
  sensitive decrypt --label email < token.txt
  sensitive decrypt --label balance --bind tenant-7 --json enc1_kRh4ufa8...")]
    Decrypt(Decrypt),

    /// Show a token's version, key id and length, without opening it, or count a dump's tokens
    #[command(after_help = "\
Examples:
  sensitive inspect enc1_kRh4ufa8...
  sensitive inspect --key-file app.key < token.txt
  pg_dump app | sensitive inspect --count")]
    Inspect(Inspect),

    /// Print a completion script for a shell
    #[command(after_help = "\
Examples:
  source <(sensitive completions bash)
  sensitive completions fish > ~/.config/fish/completions/sensitive.fish")]
    Completions {
        /// The shell that will read the script
        shell: Shell,
    },
}

#[derive(Args)]
pub struct Mask {
    /// A rules file in JSON, TOML or YAML [default: the built-in rules for logs]
    #[arg(short, long, value_name = "FILE")]
    pub rules: Option<PathBuf>,

    /// Write **** where a rule says `encrypt`, so that no key is needed
    #[arg(long)]
    pub no_tokens: bool,

    #[command(flatten)]
    pub files: Files,
}

#[derive(Args)]
pub struct Reopen {
    /// The rules file, in JSON, TOML or YAML, whose `encrypt` rules say where the tokens are
    #[arg(short, long, value_name = "FILE")]
    pub rules: PathBuf,

    #[command(flatten)]
    pub files: Files,
}

#[derive(Args)]
pub struct Files {
    /// The files or folders to read [default: standard input, which is also `-`]
    #[arg(value_name = "FILE")]
    pub inputs: Vec<PathBuf>,

    /// Write to this file or folder. A file appears only when it is whole, and one named .gz is compressed
    #[arg(short, long, value_name = "PATH")]
    pub out: Option<PathBuf>,

    /// Replace each file, keeping its permissions, compression and encoding
    #[arg(short, long, conflicts_with = "out", requires = "inputs")]
    pub in_place: bool,

    /// Show no progress bar, no note on the rules and no closing count
    #[arg(short, long)]
    pub quiet: bool,

    #[command(flatten)]
    pub reading: Reading,

    #[command(flatten)]
    pub keys: BoundKeys,
}

#[derive(Args)]
pub struct Reading {
    /// What to do with a line that is not JSON or a row that does not fit, in place of the rules' `bad_lines`
    #[arg(long, value_name = "ACTION")]
    pub bad_lines: Option<BadLines>,

    /// Take each line alone, even in a table or where JSON spans lines. Paths do not reach into those
    #[arg(long)]
    pub by_line: bool,

    /// Take the input as CSV or TSV, even if its header does not show it. A name in .csv or .tsv does the same
    #[arg(long, conflicts_with = "by_line")]
    pub csv: bool,

    /// How many threads work at once [default: one for each core]
    #[arg(short = 'j', long, value_name = "N")]
    pub threads: Option<NonZeroU16>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum BadLines {
    Stop,
    Drop,
    Text,
}

#[derive(Args)]
pub struct Check {
    /// A rules file in JSON, TOML or YAML [default: the built-in rules for logs]
    #[arg(short, long, value_name = "FILE")]
    pub rules: Option<PathBuf>,

    /// Also print the file, the line and the rule of each change
    #[arg(short, long)]
    pub list: bool,

    /// Files or folders to try the rules on [default: standard input, if it is a pipe or a file]
    #[arg(value_name = "SAMPLE")]
    pub samples: Vec<PathBuf>,

    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Encrypt {
    /// The token's label, which is the field's serialized name unless the field sets one
    #[arg(short, long)]
    pub label: String,

    /// Give equal values equal tokens, so that they can be looked up
    #[arg(long)]
    pub deterministic: bool,

    /// Read the value as JSON. Otherwise it is text, less one line end
    #[arg(long)]
    pub json: bool,

    #[command(flatten)]
    pub keys: BoundKeys,
}

#[derive(Args)]
pub struct Decrypt {
    /// The token [default: standard input]
    #[arg(value_hint = ValueHint::Other)]
    pub token: Option<String>,

    /// The token's label, which is the field's serialized name unless the field sets one
    #[arg(short, long)]
    pub label: String,

    /// Print the value as JSON even if it is text
    #[arg(long)]
    pub json: bool,

    #[command(flatten)]
    pub keys: BoundKeys,
}

#[derive(Args)]
pub struct Inspect {
    /// The token, or with --count any files and folders [default: standard input]
    #[arg(value_name = "TOKEN|FILE")]
    pub subjects: Vec<PathBuf>,

    /// Count the tokens under each key id, in a dump or any other file
    #[arg(long)]
    pub count: bool,

    #[command(flatten)]
    pub keys: Keys,
}

#[derive(Args)]
pub struct Keys {
    /// A file of keys, to use in place of SENSITIVE_KEYS
    #[arg(short, long, value_name = "FILE")]
    pub key_file: Option<PathBuf>,
}

#[derive(Args)]
pub struct BoundKeys {
    #[command(flatten)]
    pub source: Keys,

    /// What tokens are bound to, such as a tenant or row id
    #[arg(long, value_name = "TEXT")]
    pub bind: Option<String>,
}

/// Exits by itself for `--help`, `--version` and most mistakes.
pub fn parse() -> Result<Command, Failure> {
    Cli::try_parse().map(|cli| cli.command).map_err(|error| {
        let stray = error.get(ContextKind::InvalidArg).map(ToString::to_string);
        let is_option = stray.is_some_and(|stray| stray.starts_with('-'));
        if error.kind() != ErrorKind::UnknownArgument || is_option {
            error.exit();
        }
        // Clap would quote the argument, which is likely to be a value or a key.
        Failure::new(Exit::Usage, "there is one argument too many").hint(
            "a value comes from standard input, and keys from SENSITIVE_KEYS or --key-file, \
             because other users can see arguments",
        )
    })
}
