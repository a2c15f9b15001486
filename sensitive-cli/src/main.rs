//! The `sensitive` command. It masks personal data in logs, JSON and CSV, and makes, opens and
//! rotates the tokens of [`sensitive-core`](https://docs.rs/sensitive-core). Run `sensitive --help`.

#![forbid(unsafe_code)]
#![deny(missing_docs)]

mod args;
mod census;
mod commands;
mod failure;
mod form;
mod input;
mod keys;
mod output;
mod progress;
mod stream;
mod token;

use std::process::ExitCode;

use crate::failure::{Exit, say};

fn main() -> ExitCode {
    let exit = args::parse().and_then(commands::run).unwrap_or_else(|failure| {
        if failure.exit != Exit::Done {
            say(&failure);
        }
        failure.exit
    });
    ExitCode::from(exit as u8)
}
