//! A folder in, and a folder out.

use crate::harness::{Folder, gunzip, gzip, noise, utf16};

fn bundle() -> Folder {
    let folder = Folder::new();
    folder.write("in/app.log", "pin=1234\n");
    folder.write("in/.env", "PASSWORD=hunter2\n");
    folder.write("in/old/app.log.gz", gzip("pin=1234\n"));
    folder.write("in/old/deep/users.tsv", utf16("password\r\nhunter2\r\n"));
    folder
}

#[test]
fn each_file_keeps_its_place_and_its_form() {
    let folder = bundle();
    assert_eq!(folder.run("mask in -o new/out").exits(0, "5 lines, 4 changes\n"), "");
    assert_eq!(folder.text("new/out/app.log"), "pin=****\n");
    assert_eq!(folder.text("new/out/.env"), "PASSWORD=****\n");
    assert_eq!(gunzip(&folder.bytes("new/out/old/app.log.gz")), b"pin=****\n");
    assert_eq!(folder.bytes("new/out/old/deep/users.tsv"), utf16("password\r\n****\r\n"));
    assert_eq!(folder.text("in/app.log"), "pin=1234\n");
    assert!(folder.run("check --list in").succeeds().contains("app.log.gz:1: pin\n"));
}

#[test]
fn several_inputs_keep_their_names() {
    let folder = bundle();
    folder.run("mask in/old in/app.log -o out").succeeds();
    assert!(folder.path("out/old/app.log.gz").exists() && folder.path("out/app.log").exists());
    folder.run("mask in/app.log -o other/").succeeds();
    assert_eq!(folder.text("other/app.log"), "pin=****\n");
}

#[test]
fn a_file_that_is_refused_is_left_out_and_the_others_are_masked() {
    let folder = bundle();
    folder.write("in/a.png", noise(5000));
    let outcome = folder.run("mask in -o out");
    assert!(outcome.stderr.contains("a.png: the input is binary"), "{}", outcome.stderr);
    outcome.exits(3, "1 file left out");
    assert!(!folder.path("out/a.png").exists() && folder.path("out/old/app.log.gz").exists());
}

#[cfg(unix)]
#[test]
fn a_link_brings_nothing_into_the_bundle() {
    let folder = bundle();
    std::os::unix::fs::symlink(folder.path("old.key"), folder.path("in/link")).unwrap();
    folder.run("mask in -o out").exits(0, "link: skipped");
    assert!(folder.path("out/link").symlink_metadata().is_err());
}

#[test]
fn no_input_is_overwritten_and_no_output_is_written_twice() {
    let folder = bundle();
    folder.write("other/app.log", "");
    for (arguments, message) in [
        ("in -o in", "inside the input"),
        ("in -o other/../in/out", "inside the input"),
        ("in/app.log -o in", "it is an input"),
        ("in/app.log other/app.log -o out/", "two inputs"),
        ("in -o old.key", "it is a file"),
        ("-o in", "standard input"),
    ] {
        folder.run(&format!("mask {arguments}")).exits(2, message);
    }
    folder.run("mask in").exits(7, "needs --out");
    assert_eq!(folder.text("in/app.log"), "pin=1234\n");
    assert!(!folder.path("out").exists());
}
