//! A page of the manual, with its links turned into rustdoc's.

use std::path::PathBuf;
use std::{env, fs, io};

/// Core's `manual` is a link to `docs`, which packaging turns into a copy. A checkout on Windows
/// may lack the link.
pub fn page(name: &str) -> io::Result<String> {
    let package = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let read = |folder| fs::read_to_string(package.join(folder).join(name));
    let part = name.split_once('/').map_or("", |(part, _)| part);
    read("manual").or_else(|_| read("../docs")).map(|text| relink(&text, part))
}

/// A link to a page goes to its module. A link to any other file of the repository becomes its
/// text, since rustdoc has no such file. `part` is the folder of the page that has the links.
fn relink(mut text: &str, part: &str) -> String {
    let mut out = String::new();
    while let Some((before, rest)) = text.split_once("](") {
        let Some((target, after)) = rest.split_once(')') else { break };
        let (file, anchor) = target.split_at(target.find('#').unwrap_or(target.len()));
        match (file.strip_suffix(".md"), before.rsplit_once('[')) {
            (_, Some((start, label))) if file.starts_with("../../") => out.extend([start, label]),
            (Some(page), _) if !page.contains("://") => {
                let page = page.strip_prefix("../").map_or(format!("{part}/{page}"), String::from);
                let module = page.replace('/', "::").replace('-', "_");
                out.extend([before, "](crate::manual::", &module, anchor, ")"]);
            }
            _ => out.extend([before, "](", target, ")"]),
        }
        text = after;
    }
    out + text
}

#[test]
fn links_go_to_modules_or_become_text() {
    for (link, expected) in [
        ("[a](getting-started.md#b)", "[a](crate::manual::guide::getting_started#b)"),
        ("[a](../reference/rules.md)", "[a](crate::manual::reference::rules)"),
        ("[`a`](../../examples/a.rs)", "`a`"),
        ("[a](#a)", "[a](#a)"),
        ("[a](https://a.example/b.md)", "[a](https://a.example/b.md)"),
    ] {
        assert_eq!(relink(link, "guide"), expected);
    }
}
