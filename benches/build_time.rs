//! The time to build 200 derived structs, against serde's own derive.

mod common;

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

const RULES: [&str; 4] =
    ["#[sensitive(name)]", "#[sensitive(email)]", "#[sensitive(keep_back = 4)]", "#[encrypt]"];

fn source(imports: &str, derives: &str, [a, b, c, d]: [&str; 4]) -> String {
    (0..200).fold(format!("use {imports};\n"), |mut source, number| {
        writeln!(
            source,
            "#[derive({derives})] pub struct Record{number} {{ id: u64, active: bool, city: String, plan: String, \
             {a} name: String, {b} email: String, {c} phone: String, {d} card: String }}"
        )
        .unwrap();
        source
    })
}

fn scratch_crate() -> PathBuf {
    let (workspace, folder) = (
        Path::new(env!("CARGO_MANIFEST_DIR")).join(".."),
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("build-time"),
    );
    fs::create_dir_all(folder.join("src")).unwrap();
    let manifest = format!(
        "[package]\nname = 'records'\nedition = '2024'\n[workspace]\n[dependencies]\n\
         serde = {{ version = '1', features = ['derive'] }}\nsensitive-core.path = '{}'",
        workspace.join("sensitive-core").display()
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(workspace.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    folder
}

/// Nanoseconds for a debug build of the crate alone, with nothing kept from the last one.
fn build(folder: &Path, source: &str) -> f64 {
    fs::write(folder.join("src/lib.rs"), source).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .args(["build", "--quiet", "--target-dir", "target"])
        .env("CARGO_INCREMENTAL", "0")
        .current_dir(folder);
    let start = Instant::now();
    assert!(cargo.status().unwrap().success());
    start.elapsed().as_secs_f64() * 1e9
}

fn main() {
    common::heading();
    let theirs = |attribute| source("serde::*", "Serialize, Deserialize", [attribute; 4]);
    let unannotated = source("sensitive_core::*", "Serialize, Deserialize", [""; 4]);
    let annotated = source("sensitive_core::*", "Serialize, Deserialize, Sensitive", RULES);
    for (name, ours, theirs) in [
        ("build, no annotations / serde's derive", &unannotated, theirs("")),
        ("build, four rules a struct / serde's derive", &annotated, theirs("")),
        (
            "build, four rules a struct / serde's, with four `with`",
            &annotated,
            theirs(r#"#[serde(with = "String")]"#),
        ),
    ] {
        if common::is_selected(name) {
            let folder = scratch_crate();
            build(&folder, &theirs);
            common::report(
                name,
                &[(); 5].map(|()| (build(&folder, ours), build(&folder, &theirs))),
            );
        }
    }
}
