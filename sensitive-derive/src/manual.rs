//! A page of the manual, with its links turned into rustdoc's.

use std::path::PathBuf;
use std::{env, fs, io};

/// Core's `manual` is a link to `docs`, which packaging turns into a copy. A checkout on Windows
/// may lack the link.
pub fn page(name: &str) -> io::Result<String> {
    let package = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let read = |folder| fs::read_to_string(package.join(folder).join(name));
    read("manual").or_else(|_| read("../docs")).map(|text| relink(&text))
}

/// A link to a page goes to its module. A link to any other file of the repository becomes its
/// text, since rustdoc has no such file.
fn relink(mut text: &str) -> String {
    let mut out = String::new();
    while let Some((before, rest)) = text.split_once("](") {
        let Some((target, after)) = rest.split_once(')') else { break };
        let (file, anchor) = target.split_at(target.find('#').unwrap_or(target.len()));
        match (file.strip_suffix(".md"), before.rsplit_once('[')) {
            (_, Some((start, label))) if file.starts_with("../") => out.extend([start, label]),
            (Some(page), _) if !page.contains('/') => {
                out.extend([before, "](crate::manual::", &page.replace('-', "_"), anchor, ")"]);
            }
            _ => out.extend([before, "](", target, ")"]),
        }
        text = after;
    }
    out + text
}

#[test]
fn links_go_to_modules_or_become_text() {
    assert_eq!(
        relink(
            "[a](token-format.md#hashes), [`b`](../examples/b.rs), [c](#c), [d](https://e.example/f.md)"
        ),
        "[a](crate::manual::token_format#hashes), `b`, [c](#c), [d](https://e.example/f.md)"
    );
}
