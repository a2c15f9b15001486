//! Every link of the manual and the READMEs leads somewhere, in the repository and in a package.

use std::fs;
use std::path::{Path, PathBuf};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn files(folder: &str) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path())
}

/// The lines outside code blocks.
fn prose(page: &Path) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap();
    text.split("```").step_by(2).flat_map(str::lines).map(str::to_owned).collect()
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
    let pages =
        files("docs").chain(files(".")).filter(|path| path.extension() == Some("md".as_ref()));
    let (mut checked, mut broken) = (0, Vec::new());
    for page in pages {
        for link in links(&page) {
            let (file, anchor) = link.split_once('#').unwrap_or((&link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            if !target.exists() || !(anchor.is_empty() || has_heading(&target, anchor)) {
                broken.push(format!("{}: {link}", page.file_name().unwrap().display()));
            }
            checked += 1;
        }
    }
    assert!(checked > 100 && broken.is_empty(), "{broken:#?}");
}

#[test]
fn a_packaged_readme_links_to_no_file_of_the_repository() {
    let crates = files(".")
        .filter(|path| path.file_name().unwrap().to_string_lossy().starts_with("sensitive-"));
    let readmes: Vec<_> = crates.map(|folder| folder.join("README.md")).collect();
    assert_eq!(readmes.len(), 6);
    for readme in readmes {
        assert_eq!(links(&readme), [""; 0], "{}", readme.display());
    }
}

#[test]
fn every_page_is_in_rustdoc_and_in_the_readme() {
    let [module, readme] = ["sensitive-core/src/manual.rs", "README.md"]
        .map(|file| fs::read_to_string(root().join(file)).unwrap());
    for page in files("docs") {
        let name = page.file_name().unwrap().display();
        assert!(
            module.contains(&format!("\"{name}\"")) && readme.contains(&format!("(docs/{name})")),
            "{name}"
        );
    }
}
