//! Help, completions and mistakes on the command line.

use crate::harness::{Folder, OLD_KEY};

const COMMANDS: [&str; 10] = [
    "mask",
    "restore",
    "rewrap",
    "check",
    "rules",
    "keygen",
    "encrypt",
    "decrypt",
    "inspect",
    "completions",
];

#[test]
fn every_command_has_an_example() {
    let folder = Folder::new();
    assert!(folder.run("--help").succeeds().contains("Exit codes:"));
    for command in COMMANDS {
        let help = folder.run(&format!("{command} --help")).succeeds();
        let (_, examples) = help.split_once("Examples:").unwrap();
        assert!(examples.contains(&format!("sensitive {command}")), "{help}");
    }
}

#[test]
fn completions_know_every_command() {
    let folder = Folder::new();
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = folder.run(&format!("completions {shell}")).succeeds();
        assert!(COMMANDS.iter().chain(&["in-place"]).all(|word| script.contains(word)), "{shell}");
    }
}

#[test]
fn a_value_or_a_key_as_an_argument_is_refused_and_not_repeated() {
    let folder = Folder::new();
    folder.run("encrypt -k old.key -l a hunter2").exits(2, "standard input");
    folder.run(&format!("encrypt -l a --key {OLD_KEY}")).exits(2, "--key-file");
    folder.run(&format!("encrypt -l a --key={OLD_KEY}")).exits(2, "--key-file");
    folder.run(&format!("encrypt -l a -k {OLD_KEY}")).exits(5, "cannot read the key file");
}

#[test]
fn mistakes_exit_with_2() {
    let folder = Folder::new();
    for arguments in [
        "",
        "msk",
        "mask --in-place",
        "mask --in-place -",
        "mask -i -o b old.key",
        "mask -j 0",
        "restore",
        "encrypt",
    ] {
        let outcome = folder.run(arguments);
        assert!(!outcome.stderr.is_empty());
        assert_eq!(outcome.exits(2, ""), "");
    }
}
