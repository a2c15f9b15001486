//! Runs the manual's recipes for other stacks as doc tests.

#![forbid(unsafe_code)]
#![deny(missing_docs)]

#[cfg(doctest)]
#[doc = include_str!("../../docs/reference/other-stacks.md")]
mod other_stacks {}

#[test]
fn the_page_shows_the_build_script_that_runs_here() {
    assert!(
        include_str!("../../docs/reference/other-stacks.md").contains(include_str!("build.rs"))
    );
}
