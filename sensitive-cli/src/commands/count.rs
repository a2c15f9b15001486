//! `inspect --count`. Someone will destroy a key on its word, so it fails when it is not sure.

use std::collections::BTreeMap;
use std::io;
use std::path::PathBuf;

use sensitive_core::{KeyId, Keyring};

use crate::census::{Census, Found};
use crate::failure::{Exit, Failure, say};
use crate::input::{Input, Links, with_folders_opened};
use crate::output::print;
use crate::progress::Progress;
use crate::token::Standing;

pub(super) fn count(paths: &[PathBuf], keyring: Option<&Keyring>) -> Result<Exit, Failure> {
    let paths = with_folders_opened(paths, Links::Follow)?;
    let inputs = Input::all(&paths);
    let progress = Progress::over(Input::total_length(&inputs));
    let (mut tokens, mut length) = (BTreeMap::<KeyId, u64>::new(), 0);
    let (mut doubt, mut binary) = (None, None);
    for &input in &inputs {
        let mut census = Census::default();
        let copied = io::copy(&mut input.unpack(&progress)?.bytes, &mut census);
        length += copied.map_err(|error| Failure::reading(&error).at(input))?;
        let found = census.finish();
        found.tokens.iter().for_each(|(&key, count)| *tokens.entry(key).or_default() += count);
        doubt = doubt.or_else(|| Some(doubt_about(&found)?.at(input)));
        binary = binary.or(found.is_binary.then_some(input));
    }
    drop(progress);

    let exit = print_table(&tokens, keyring)?;
    match (doubt, binary) {
        (Some(doubt), _) => Err(doubt),
        _ if length == 0 => Err(Failure::new(Exit::Input, "the input is empty")
            .hint("check that the program which makes the dump succeeded")),
        (_, Some(input)) if tokens.is_empty() => {
            let cause = "no token is in sight, but it is binary and may hold some in another form";
            Err(Failure::new(Exit::Input, cause).at(input).hint("count a dump of it in text"))
        }
        (_, Some(input)) => {
            say(format_args!("{input}: it is binary, so only a dump in text gives a sure count"));
            Ok(exit)
        }
        _ if tokens.is_empty() => print("no tokens\n").map(|()| exit),
        _ => Ok(exit),
    }
}

fn doubt_about(found: &Found) -> Option<Failure> {
    let incomplete = |cause: &str| Failure::new(Exit::Input, cause).at("the count is incomplete");
    match found.closed {
        Some(what) => {
            Some(incomplete(&format!("tokens cannot be seen inside {what}")).hint(
                "unpack it first, as in `pg_restore -f - app.dump | sensitive inspect --count`",
            ))
        }
        None => found.is_dump_unfinished.then(|| incomplete("the dump is cut short")),
    }
}

fn print_table(tokens: &BTreeMap<KeyId, u64>, keyring: Option<&Keyring>) -> Result<Exit, Failure> {
    let mut exit = Exit::Done;
    if !tokens.is_empty() {
        print("    tokens  key id\n")?;
    }
    for (&key, count) in tokens {
        let standing = keyring.map(|keyring| Standing::of(key, keyring));
        if standing == Some(Standing::Unknown) {
            exit = Exit::Finding;
        }
        let standing = standing.map(|standing| format!("  {standing}")).unwrap_or_default();
        print(format_args!("{count:>10}  {key}{standing}\n"))?;
    }
    Ok(exit)
}
