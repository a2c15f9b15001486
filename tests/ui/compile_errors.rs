//! Each misuse is one compile error, at the right token, that names the fix.

#[test]
fn misuse_does_not_compile() {
    trybuild::TestCases::new().compile_fail("*/*.rs");
}
