//! The SQL and commands of the manual's pages, so that what is tested is what is printed.

pub const MIGRATE: &str = include_str!("../../docs/guide/migrate.md");
pub const ROTATE: &str = include_str!("../../docs/guide/rotate.md");
pub const REFERENCE: &str = include_str!("../../docs/reference/tables.md");

/// The SQL blocks under the heading that starts with these words.
pub fn sql(page: &'static str, heading: &str) -> Vec<&'static str> {
    blocks(page, heading, "```sql\n")
}

pub fn shell(page: &'static str, heading: &str) -> Vec<&'static str> {
    blocks(page, heading, "```sh\n")
}

fn blocks(page: &'static str, heading: &str, fence: &str) -> Vec<&'static str> {
    let section = page.split("\n## ").find(|section| section.starts_with(heading)).expect(heading);
    let blocks = section.split(fence).skip(1);
    blocks.map(|block| block.split_once("```").expect("the block ends").0).collect()
}
