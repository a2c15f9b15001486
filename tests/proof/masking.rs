//! Any text masks without a panic, shows no more than its rule allows, and is the same on the fast
//! and the general paths. The references here are written the slow and plain way.

use proptest::prelude::*;
use regex::Regex;
use sensitive_core::{Mask, Sensitive, Serialize};
use unicode_segmentation::UnicodeSegmentation;

use crate::common::{json, seeded};

/// Texts for each path: bytes, single characters, and clusters. None holds a `*`.
fn any_text() -> impl Strategy<Value = String> {
    prop_oneof![
        "[a-c0-9@. -]{0,24}",
        "[0-9 -]{6,24}",
        "[a1\r\n]{0,12}",
        "[a1é東я가@. ]{0,12}",
        "[a1\r\n@ e\u{301}\u{200d}👩🇵\u{600}\u{1100}\u{1161}가]{0,12}",
        "[^*]{0,200}",
    ]
}

fn keep(text: &str, front: usize, back: usize) -> String {
    let clusters: Vec<_> = text.graphemes(true).collect();
    let shown = |at| clusters.len() > front + back && (at < front || at >= clusters.len() - back);
    clusters
        .iter()
        .enumerate()
        .map(|(at, &cluster)| if shown(at) { cluster } else { "*" })
        .collect()
}

fn pattern(text: &str, regex: &Regex, group: usize) -> String {
    let spans = regex
        .captures_iter(text)
        .map(|groups| groups.get(group).unwrap_or_else(|| groups.get_match()).range());
    let spans: Vec<_> = spans.filter(|span| !span.is_empty()).collect();
    if spans.is_empty() && !text.is_empty() {
        return "****".to_owned();
    }
    let hidden = |start, end| spans.iter().any(|span| span.start < end && start < span.end);
    text.grapheme_indices(true)
        .map(|(at, cluster)| if hidden(at, at + cluster.len()) { "*" } else { cluster })
        .collect()
}

/// Expressions with a group 1, between parts of fixed and of varying length.
fn any_regex() -> impl Strategy<Value = String> {
    let part = || {
        prop::sample::select(
            &[
                "", "^", "$", r"\b", "a", "é", "é?", ".", r"\d", r"\d{2}", "[a-c]*", "a|1", ".+?",
                r"\s?", "(?i:A)", "[^a]",
            ][..],
        )
    };
    (part(), part(), prop::sample::select(&["", "", "?", "+"][..]), part()).prop_map(
        |(before, inside, repeat, after)| format!("(?:{before})({inside}){repeat}(?:{after})"),
    )
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn kept_ends(text in any_text(), front in 0_usize..5, back in 0_usize..5) {
        prop_assert_eq!(Mask::keep(front, back).apply(&text), keep(&text, front, back));
    }

    /// A field has a path of its own for short text.
    #[test]
    fn kept_ends_of_fields(text in prop_oneof![any_text(), "[a-z\r]{0,40}"]) {
        #[derive(Serialize, Sensitive)]
        struct Ends<'a>(
            #[sensitive(keep_front = 0, keep_back = 1)] &'a str,
            #[sensitive(keep_front = 2, keep_back = 3)] &'a str,
            #[sensitive(keep_front = 4, keep_back = 5)] &'a str,
            #[sensitive(keep_front = 31)] &'a str,
        );
        let expected = [(0, 1), (2, 3), (4, 5), (31, 0)].map(|(front, back)| keep(&text, front, back));
        prop_assert_eq!(json(Ends(&text, &text, &text, &text)), json(expected));
    }

    #[test]
    fn presets_show_no_more_than_they_may(text in any_text()) {
        for mask in [Mask::phone(), Mask::card(), Mask::id_number()] {
            prop_assert!(mask.apply(&text).chars().filter(|c| c.is_alphanumeric()).count() <= 4);
        }
        let email = Mask::email().apply(&text);
        let name = email.rsplit_once('@').map_or("", |(name, _)| name).trim_end_matches('*');
        prop_assert!(email == "****" || email.contains('@') || text.is_empty());
        prop_assert!(name.graphemes(true).count() <= 1);

        let is_space = |cluster: &&str| cluster.chars().all(char::is_whitespace);
        let clusters: Vec<_> = text.graphemes(true).collect();
        let initials: usize = clusters.split(is_space).filter(|word| word.len() > 1).map(|word| word[0].len()).sum();
        let spaces: usize = clusters.iter().copied().filter(is_space).map(str::len).sum();
        prop_assert_eq!(Mask::name().apply(&text).replace('*', "").len(), initials + spaces);

        let ip = Mask::ip().apply(&text);
        prop_assert!(ip.split(['.', ':']).filter(|part| !part.starts_with('*')).count() <= 2);
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn patterns(source in any_regex(), texts in prop::collection::vec(any_text(), 12)) {
        let regex = Regex::new(&source).unwrap();
        let whole = Mask::pattern(&source).unwrap();
        let group = whole.clone().group(1).unwrap();
        let template = whole.clone().replace("<$1>").unwrap().keep_no_match().unwrap();
        for text in texts {
            prop_assert_eq!(whole.apply(&text), pattern(&text, &regex, 0));
            prop_assert_eq!(group.apply(&text), pattern(&text, &regex, 1));
            prop_assert_eq!(template.apply(&text), if text.is_empty() { "".into() } else { regex.replace_all(&text, "<$1>") });
        }
    }
}

/// Anything that is not a letter or a digit, from every script and plane.
fn any_separator() -> impl Strategy<Value = String> {
    prop_oneof![
        "[[:punct:] \t\r\n]{1,2}",
        "[，。、：；／＠．・،؛।·«»\u{a0}\u{ad}\u{200b}\u{200c}\u{200d}\u{fe0f}\u{feff}\u{e0020}]",
        r"[\p{P}\p{S}\p{Z}\p{Cc}\p{Cf}]",
    ]
}

proptest! {
    #![proptest_config(seeded(2000))]

    /// No piece of five characters shows, since the digit presets show four that they count.
    #[test]
    fn text_glued_to_a_valid_value_never_appears(
        separator in any_separator(),
        glued in prop::sample::select(&["hunter2", "13812345678", "secret", "电话13812345678", "пароль7", "٠٥٠١٢٣٤٥٦٧"][..]),
    ) {
        let pieces: Vec<String> = glued.chars().collect::<Vec<_>>().windows(5).map(String::from_iter).collect();
        for (mask, value) in [
            (Mask::email(), "ana@example.com"),
            (Mask::email(), "ana@[192.0.2.1]"),
            (Mask::name(), "Ana Lopez"),
            (Mask::phone(), "415-555-0123"),
            (Mask::phone(), "415-555-0123 x12"),
            (Mask::card(), "4111 1111 1111 1111"),
            (Mask::id_number(), "078-05-1120"),
            (Mask::ip(), "203.0.113.7"),
            (Mask::ip(), "[2001:db8::1]:443"),
            (Mask::ip(), "2001:db8::1"),
            (Mask::url(), "https://ana:pw@example.com/a?b=c"),
            (Mask::url(), "https://example.com/a#b"),
        ] {
            let masked = mask.apply(&format!("{value}{separator}{glued}"));
            prop_assert!(!pieces.iter().any(|piece| masked.contains(piece)), "{masked}");
        }
    }
}
