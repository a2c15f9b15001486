//! One module for each kind of command.

mod bundle;
mod check;
mod count;
mod files;
mod keygen;
mod rules;
mod tokens;

use clap::CommandFactory;

use crate::args::{Cli, Command};
use crate::failure::{Exit, Failure};
use crate::output;

pub fn run(command: Command) -> Result<Exit, Failure> {
    match command {
        Command::Mask(args) => files::mask(&args),
        Command::Restore(args) => files::restore(&args),
        Command::Rewrap(args) => files::rewrap(&args),
        Command::Check(args) => check::check(&args),
        Command::Rules => rules::print_common(),
        Command::Keygen { out } => keygen::keygen(out.as_deref()),
        Command::Encrypt(args) => tokens::encrypt(&args),
        Command::Decrypt(args) => tokens::decrypt(&args),
        Command::Inspect(args) => tokens::inspect(&args),
        Command::Completions { shell } => {
            // The generator panics if its writer fails.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "sensitive", &mut script);
            output::print(String::from_utf8_lossy(&script)).map(|()| Exit::Done)
        }
    }
}
