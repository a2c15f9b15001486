//! The manual keeps its shape: links lead somewhere, pages are short, and every example is run.

use std::fs;
use std::path::{Path, PathBuf};

const MAX_WORDS: usize = 1800;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn read(file: impl AsRef<Path>) -> String {
    fs::read_to_string(root().join(file)).unwrap()
}

fn files(folder: impl AsRef<Path>) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path())
}

fn pages() -> Vec<PathBuf> {
    files("docs").flat_map(files).collect()
}

/// Such as `guide/keys.md`.
fn name(page: &Path) -> String {
    page.strip_prefix(root().join("docs")).unwrap().to_str().unwrap().replace('\\', "/")
}

fn packaged_readmes() -> Vec<PathBuf> {
    let is_crate =
        |path: &PathBuf| path.file_name().unwrap().to_string_lossy().starts_with("sensitive-");
    files(".").filter(is_crate).map(|folder| folder.join("README.md")).collect()
}

/// The lines outside code blocks.
fn prose(page: &Path) -> Vec<String> {
    read(page).split("```").step_by(2).flat_map(str::lines).map(str::to_owned).collect()
}

fn rust_examples(page: &Path) -> Vec<String> {
    let text = read(page);
    let blocks = text.split("```").skip(1).step_by(2);
    blocks.filter(|block| block.starts_with("rust")).map(str::to_owned).collect()
}

fn links(page: &Path) -> Vec<String> {
    let text = prose(page).join("\n");
    let targets = text.split("](").skip(1).map(|rest| rest.split_once(')').unwrap().0.to_owned());
    targets.filter(|target| !target.starts_with("https://")).collect()
}

fn has_heading(page: &Path, anchor: &str) -> bool {
    let slug = |line: &str| {
        let kept = |c: &char| c.is_alphanumeric() || " -_".contains(*c);
        line.trim_start_matches(['#', ' ']).to_lowercase().chars().filter(kept).collect::<String>()
    };
    prose(page).iter().any(|line| line.starts_with('#') && slug(line).replace(' ', "-") == anchor)
}

#[test]
fn links_lead_to_files_and_headings() {
    let at_the_top = files(".").filter(|path| path.extension() == Some("md".as_ref()));
    let (mut checked, mut broken) = (0, Vec::new());
    for page in at_the_top.chain(pages()) {
        for link in links(&page) {
            let (file, anchor) = link.split_once('#').unwrap_or((&link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            if !target.exists() || !(anchor.is_empty() || has_heading(&target, anchor)) {
                broken.push(format!("{}: {link}", page.display()));
            }
            checked += 1;
        }
    }
    assert!(checked > 100 && broken.is_empty(), "{broken:#?}");
}

#[test]
fn a_packaged_readme_links_to_no_file_of_the_repository() {
    assert_eq!(packaged_readmes().len(), 7);
    for readme in packaged_readmes() {
        assert_eq!(links(&readme), [""; 0], "{}", readme.display());
    }
}

#[test]
fn every_page_is_in_rustdoc_and_in_the_readme() {
    let [module, readme] = ["sensitive-core/src/manual.rs", "README.md"].map(read);
    for name in pages().iter().map(|page| name(page)) {
        assert!(module.contains(&format!("\"{name}\"")), "{name}");
        assert!(readme.contains(&format!("(docs/{name})")), "{name}");
    }
}

#[test]
fn each_page_of_the_guide_ends_with_a_link_to_the_next() {
    let readme = links(&root().join("README.md"));
    let guide: Vec<_> =
        readme.iter().filter_map(|link| link.strip_prefix("docs/guide/")).skip(1).collect();
    assert_eq!(guide.len(), files("docs/guide").count());
    for pair in guide.windows(2) {
        let page = root().join("docs/guide").join(pair[0]);
        assert_eq!(links(&page).last().unwrap(), pair[1], "{}", pair[0]);
    }
}

#[test]
fn no_page_is_long() {
    for page in pages() {
        let words = read(&page).split_whitespace().count();
        assert!(words <= MAX_WORDS, "{} has {words} words", name(&page));
    }
}

#[test]
fn no_example_hides_a_line() {
    for page in pages().into_iter().chain(packaged_readmes()).chain([root().join("README.md")]) {
        for line in rust_examples(&page).iter().flat_map(|example| example.lines()) {
            let line = line.trim();
            assert!(line != "#" && !line.starts_with("# "), "{}: {line}", page.display());
        }
    }
}

#[test]
fn every_example_is_a_doc_test() {
    let runners =
        files("tests").chain([root().join("tests")]).map(|folder| folder.join("manual.rs"));
    let runners: String = runners.filter(|runner| runner.exists()).map(read).collect();
    for page in pages() {
        let examples = rust_examples(&page);
        assert!(examples.is_empty() || runners.contains(&name(&page)), "{}", name(&page));
        for ignored in examples.iter().filter_map(|example| example.strip_prefix("rust,ignore\n")) {
            // A build script cannot be a doc test, so it runs as that of a package.
            assert!(ignored.contains(&read("tests/stacks/build.rs")), "{}", name(&page));
        }
    }
}

#[test]
fn the_table_of_errors_has_every_kind() {
    let page = read("docs/reference/errors.md");
    let (core, sql) = page.split_once("## `sensitive-sql`").unwrap();
    assert_lists_every_kind(core, &read("sensitive-core/src/error.rs"));
    assert_lists_every_kind(sql, &read("sensitive-sql/src/error.rs"));
}

fn assert_lists_every_kind(table: &str, source: &str) {
    let (_, kinds) = source.split_once("pub enum ErrorKind {").unwrap();
    let lines = kinds.lines().take_while(|line| *line != "}").map(str::trim);
    let kinds: Vec<_> = lines
        .filter(|line| !line.starts_with("//"))
        .filter_map(|line| line.strip_suffix(','))
        .collect();
    assert!(kinds.contains(&"NoKey"));
    for kind in kinds {
        assert!(table.contains(&format!("| `{kind}` |")), "{kind}");
    }
}

#[test]
fn the_readme_shows_what_the_quickstart_prints() {
    let readme = read("README.md");
    let (shown, _) = readme.split_once("```text\n").unwrap().1.split_once("```").unwrap();
    assert!(read("examples/expected/quickstart.txt").starts_with(shown));
}
