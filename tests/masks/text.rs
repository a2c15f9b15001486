use sensitive_core::{ErrorKind, Mask};

#[test]
fn clusters_are_counted_alike_however_they_are_encoded() {
    let keep = Mask::keep(1, 1);
    assert_eq!(keep.apply("\u{e9}t\u{e9}s"), "\u{e9}**s");
    assert_eq!(keep.apply("e\u{301}te\u{301}s"), "e\u{301}**s");
    assert_eq!(keep.apply("a\r\nb"), "a*b");
    assert_eq!(keep.apply("🇵🇹🇧🇷🇯🇵"), "🇵🇹*🇯🇵");
    assert_eq!(Mask::name().apply("E\u{301} E\u{301}va"), "* E\u{301}**");
    assert_eq!(Mask::email().apply("e\u{301}@example.com"), "****@example.com");
}

#[test]
fn empty_text_stays_empty_except_under_fixed_text_or_width() {
    let masks = [
        Mask::keep(1, 1),
        Mask::email(),
        Mask::name(),
        Mask::phone(),
        Mask::card(),
        Mask::id_number(),
        Mask::ip(),
    ];
    for mask in masks.into_iter().chain(Mask::pattern("a*")) {
        assert_eq!(mask.apply(""), "", "{mask:?}");
    }
    assert_eq!(Mask::redact().apply(""), "****");
    assert_eq!(Mask::keep(1, 1).width(3).unwrap().apply(""), "***");
}

#[test]
fn text_that_does_not_fit_a_preset_is_hidden_whole() {
    for text in
        ["@example.com", "maria@", "maria@example.com, pin 1234", "Maria <maria@example.com>"]
    {
        assert_eq!(Mask::email().apply(text), "****", "{text}");
    }
    for text in ["555-012", "555-0123 room 4", "555-0123 x", "555-0123 ٤٥٦"] {
        assert_eq!(Mask::phone().apply(text), "****", "{text}");
    }
    assert_eq!(Mask::card().apply(&"4".repeat(11)), "****");
    assert_eq!(Mask::card().apply(&"4".repeat(20)), "****");
    assert_eq!(Mask::id_number().apply("AB-12345"), "****");
    assert_eq!(Mask::ip().apply("10.0.0.1:http"), "****");
}

#[test]
fn digits_no_longer_than_the_kept_ends_are_all_masked() {
    assert_eq!(Mask::phone().keep_front(3).unwrap().apply("555-0123"), "***-****");
    assert_eq!(Mask::keep(usize::MAX, usize::MAX).apply("abc"), "***");
}

#[test]
fn long_text_outgrows_the_stack_buffer_intact() {
    for length in [63, 64, 65, 127, 128, 129, 210, 211, 639, 640, 641, 5000] {
        let text = format!("ab{}yz", "x".repeat(length));
        assert_eq!(Mask::keep(2, 2).apply(&text), format!("ab{}yz", "*".repeat(length)));
        assert_eq!(
            Mask::keep(2, 2).mask('•').unwrap().apply(&text),
            format!("ab{}yz", "•".repeat(length))
        );
    }
}

#[test]
fn presets_take_another_symbol() {
    let with_hash = |mask: Mask, text| mask.mask('#').unwrap().apply(text);
    assert_eq!(with_hash(Mask::email(), "maria@example.com"), "m####@example.com");
    assert_eq!(with_hash(Mask::phone(), "555-0123"), "###-0123");
    assert_eq!(with_hash(Mask::ip(), "10.1.2.3"), "10.1.#.#");
    assert_eq!(with_hash(Mask::name(), "Maria"), "M####");
}

#[test]
fn options_that_do_not_fit_are_refused() {
    let pattern = || Mask::pattern("(a)").unwrap();
    for result in [
        Mask::card().keep_front(9),
        Mask::card().keep_back(5),
        Mask::email().keep_front(1),
        Mask::keep(0, 0).width(0),
        Mask::keep(0, 0).width(129),
        Mask::redact().mask('#'),
        Mask::name().replace("x"),
        Mask::name().group(1),
        Mask::pattern("("),
        Mask::pattern("(?<=a)b"),
        Mask::pattern(r"(\w{100}){100}"),
        pattern().group(2),
        pattern().named_group("b"),
        pattern().replace("$2"),
        pattern().replace("$1x"),
        pattern().group(1).unwrap().replace("x"),
    ] {
        assert_eq!(result.unwrap_err().kind(), ErrorKind::BadRule);
    }
}
