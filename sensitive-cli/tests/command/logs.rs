use crate::harness::Folder;

#[test]
fn a_mixed_log_is_cleaned_with_no_set_up() {
    let log = "Listening\n\n{\"to\": \"ana@example.com\", \"apiKey\": \"hunter2\"}\n[WARN] password=hunter2\n";
    assert_eq!(
        Folder::new().pipe(log, "mask").exits(0, "sensitive: 4 lines, 3 changes\n"),
        "Listening\n\n{\"to\": \"a****@example.com\", \"apiKey\": \"****\"}\n[WARN] password=****\n"
    );
}

#[test]
fn empty_input_gives_empty_output() {
    assert_eq!(Folder::new().run("mask").exits(0, "0 lines, 0 changes\n"), "");
}

#[test]
fn quiet_leaves_out_the_count() {
    let outcome = Folder::new().pipe("pin=1\n", "mask --quiet");
    assert_eq!((outcome.stdout.as_str(), outcome.stderr.as_str()), ("pin=****\n", ""));
}

#[test]
fn files_and_standard_input_are_joined_in_order_without_merging_lines() {
    let folder = Folder::new();
    folder.write("a", "a pin=1");
    folder.write("c", "\u{feff}c pin=3");
    let output = folder.pipe("b pin=2\n", "mask a - c").exits(0, "3 lines, 3 changes");
    assert_eq!(output, "a pin=****\nb pin=****\nc pin=****");
}

#[test]
fn a_bad_line_stops_strict_rules_with_its_file_and_number() {
    let folder = Folder::new();
    folder.write("a", "{}\n{}\n");
    folder.write("b", "{\"pets\":[1,2]}\n{\"pets\":[1,\"hunter2\n{}\n");
    let output = folder.run("mask -r paths.json a b").exits(3, "b: invalid JSON at line 2");
    assert_eq!(output, "{}\n{}\n{\"pets\":[1,\"****\"]}\n");
}

#[test]
fn the_option_for_bad_lines_overrides_the_rules() {
    let (folder, log) = (Folder::new(), "{}\nmail ana@example.com\n");
    assert_eq!(
        folder.pipe(log, "mask -r paths.json --bad-lines drop").exits(0, "1 bad line"),
        "{}\n"
    );
    let as_text = folder.pipe(log, "mask -r paths.json --bad-lines text").succeeds();
    assert_eq!(as_text, "{}\nmail a****@example.com\n");
    assert_eq!(folder.pipe(log, "mask --bad-lines stop").exits(3, "line 2"), "{}\n");
}

#[test]
fn a_last_line_that_is_cut_short_is_still_masked() {
    let output = Folder::new()
        .pipe("{}\n{\"password\":\"hunter2", "mask")
        .exits(0, "2 lines, 1 change, 1 bad");
    assert_eq!(output, "{}\n{\"password\":\"****");
}

#[test]
fn a_missing_file_or_a_folder_is_found_before_anything_is_written() {
    let folder = Folder::new();
    folder.write("a", "pin=1\n");
    assert_eq!(folder.run("mask a typo").exits(7, "typo: cannot be read"), "");
    folder.run("mask --in-place a .").exits(7, ".: cannot be read");
    assert_eq!(folder.text("a"), "pin=1\n");
}

#[test]
fn a_required_path_that_is_missing_is_refused() {
    let folder = Folder::new();
    folder.write("r.toml", "'$.pin' = { redact = true, required = true }");
    let output = folder.pipe("{\"pin\":1}\n{\"pn\":2}\n", "mask -r r.toml").exits(3, "line 2");
    assert_eq!(output, "{\"pin\":\"****\"}\n");
}
