use sensitive_core::{Mask, Sensitive, Serialize};

use crate::common::{assert_has, assert_lacks, json, write_error};

fn pattern(regex: &str) -> Mask {
    Mask::pattern(regex).unwrap()
}

#[test]
fn a_group_that_took_no_part_masks_the_whole_match() {
    assert_eq!(pattern(r"a(\d)?b").group(1).unwrap().apply("a1b ab"), "a*b **");
}

#[test]
fn a_match_that_splits_a_cluster_hides_all_of_it() {
    assert_eq!(pattern("[a-z]+").apply("1e\u{301}a2"), "1**2");
    assert_eq!(pattern("\n").apply("a\r\nb"), "a*b");
}

#[test]
fn a_pattern_that_hides_nothing_gives_the_fixed_text() {
    let template = |text| pattern(r"^(\d{3})\d*(\d{4})$").replace(text).unwrap();
    assert_eq!(template("$1****$2").apply("55560123"), "555****0123");
    assert_eq!(template("$1****$2").apply("5550123"), "****");
    assert_eq!(template("$0").apply("55560123"), "****");
    assert_eq!(pattern("a(b*)").group(1).unwrap().apply("ac"), "****");
}

#[test]
fn templates_follow_the_regex_crate() {
    let mask = pattern(r"(?<user>\w)\w+@").replace("${user}x$$@").unwrap();
    assert_eq!(mask.apply("maria@a, josé@b"), "mx$@a, jx$@b");
}

#[test]
fn a_const_pattern_is_checked_at_first_use() {
    const DIGITS: &str = r"-(?<code>\d+)";
    const BROKEN: &str = "(";
    #[derive(Serialize, Sensitive)]
    struct Good(#[sensitive(pattern = DIGITS, group = "code")] &'static str);
    #[derive(Serialize, Sensitive)]
    struct Bad {
        #[sensitive(pattern = Self::BROKEN)]
        code: &'static str,
    }
    impl Bad {
        const BROKEN: &str = BROKEN;
    }
    #[derive(Serialize, Sensitive)]
    struct NoGroup(#[sensitive(pattern = DIGITS, group = 2)] &'static str);

    assert_eq!(json(Good("a-12")), "\"a-**\"");
    for _ in 0..2 {
        let error = write_error(Bad { code: "a-12" });
        assert_has(&error, "field `code` of `Bad`: invalid `pattern`: unclosed group");
        assert_lacks(&error, "a-12");
    }
    assert_has(&write_error(NoGroup("a-12")), "has no group `2`");
}
