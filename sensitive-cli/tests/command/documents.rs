//! JSON that spans lines is never taken for bad lines, wherever it is.

use crate::harness::{Folder, SECRET, filler, noise};

const PRETTY: &str = "{\n  \"pets\": [\n    \"Rex\",\n    \"hunter2\"\n  ]\n}\n";
const LENIENT: &str = "mask -r paths.json --bad-lines text";

#[track_caller]
fn is_masked(input: &str, arguments: &str) {
    let count = format!(" {} line", input.lines().count());
    let output = Folder::new().pipe(input, arguments).exits(0, &count);
    assert!(output == input.replace(SECRET, "****"), "{output:.2000}");
}

#[test]
fn paths_apply_in_every_layout() {
    for input in [
        PRETTY,
        PRETTY.trim_end(),
        &PRETTY.replace('\n', "\r\n"),
        &PRETTY.repeat(3),
        &format!("\n\n  {PRETTY}"),
        &format!("[\n{PRETTY},\n{PRETTY}]\n"),
        "[{\"pets\":[1,\"hunter2\"]},{\"pets\":[1,\"hunter2\"]}]",
        "[{\"pets\":[1,\"hunter2\"]},\n{\"pets\":[1,\"hunter2\"]}\n]\n",
        "{\"a\":{}\n,\"pets\":[1,\"hunter2\"]}\n",
    ] {
        is_masked(input, LENIENT);
        is_masked(input, "mask -r paths.json --bad-lines drop");
    }
}

#[test]
fn a_document_is_found_before_between_and_after_lines() {
    let record = "{\"pets\":[1,\"hunter2\"]}\n";
    is_masked(&format!("HTTP/1.1 200 OK\r\n\r\n{PRETTY}"), LENIENT);
    is_masked(&format!("{PRETTY}[INFO] started\n{record}{PRETTY}done"), LENIENT);
    is_masked(&format!("{record}\u{feff}{} took 3 ms\n{record}", PRETTY.trim_end()), LENIENT);
}

#[test]
fn documents_that_straddle_chunks_are_whole() {
    let long = PRETTY.replace("Rex", &"Rex ".repeat(300));
    let input = format!("text\n{long}").repeat(600);
    is_masked(&input, &format!("{LENIENT} --threads 64"));
}

#[test]
fn names_reach_into_a_document_that_starts_after_text() {
    let pair = "{\n  \"name\": \"Authorization\",\n  \"value\": \"hunter2\"\n}";
    let log = format!("[INFO] headers: [{pair}] sent\nbye\n");
    is_masked(&log, "mask");
    let folder = Folder::new();
    folder.write("r.yaml", "extends: common\n$.other: redact\n");
    assert_eq!(folder.pipe(&log, "mask -r r.yaml").succeeds(), log.replace(SECRET, "****"));
    assert_eq!(folder.pipe(&log, "mask -r r.yaml --bad-lines drop").succeeds(), "");
    folder.pipe(&log, "mask -r r.yaml --bad-lines stop").exits(3, "line 1");
}

#[test]
fn a_document_after_the_name_of_a_secret_is_hidden_whole() {
    let log = "loaded credentials = {\r\n  \"db\": \"hunter2\"\r\n}\r\nbye\r\n";
    let output = Folder::new().pipe(log, "mask").exits(0, "4 lines, 1 change");
    assert_eq!(output, "loaded credentials = ****\r\nbye\r\n");
}

#[test]
fn paths_apply_once_to_a_document_that_is_indented_or_starts_after_text() {
    let folder = Folder::new();
    folder
        .write("r.yaml", "bad_lines: text\n$.nick: hash\n$.id: { redact: true, required: true }\n");
    let mask = |log: &str| folder.pipe(log, "mask -r r.yaml -k old.key").succeeds();
    let document = "{\n  \"id\": 1,\n  \"nick\": \"hunter2\"\n}\n";
    for label in ["body: ", "title\n    "] {
        assert_eq!(mask(&format!("{label}{document}")), format!("{label}{}", mask(document)));
    }
    // It is no record, so it need not have what is required.
    assert_eq!(mask("config: {\n  \"port\": 1\n}\n"), "config: {\n  \"port\": 1\n}\n");
}

#[test]
fn a_document_after_text_that_is_too_large_to_hold_is_masked_in_parts() {
    let pair = "{\n  \"name\": \"Authorization\",\n  \"value\": \"hunter2\"\n}";
    let long = format!("{},\n", " ".repeat(1000) + "1").repeat(4500);
    is_masked(&format!("body: [\n{long}  {pair}\n]\nbye\n"), "mask");
}

#[test]
fn the_last_name_of_a_path_reaches_into_a_document_that_starts_after_text() {
    let folder = Folder::new();
    folder.write("r.yaml", "bad_lines: text\n$.user.nick: redact\n");
    let output = folder.pipe("user: {\n  \"nick\": \"hunter2\"\n}\n", "mask -r r.yaml").succeeds();
    assert_eq!(output, "user: {\n  \"nick\": \"****\"\n}\n");
}

#[test]
fn a_damaged_document_is_refused_with_its_line() {
    let cut = &PRETTY[..PRETTY.find("\n  ]").unwrap()];
    for (input, line) in [
        (cut.to_owned(), "line 4"),
        (PRETTY.replace("\"Rex\",", "\"Rex\""), "line 4"),
        (PRETTY.replace("{\n", "{\n  // pets\n"), "line 2"),
        (format!("a title\n{cut}"), "line 5"),
        (format!("{{}}\n{}", PRETTY.replace("\"Rex\"", "Rex")), "line 4"),
        (format!("{},\n{PRETTY}]\n", PRETTY.trim_end()), "line 6"),
    ] {
        let outcome = Folder::new().pipe(&input, LENIENT);
        assert!(outcome.stderr.contains("--by-line"), "{input}");
        assert!(!outcome.exits(3, line).contains(SECRET), "{input}");
    }
}

#[test]
fn by_line_goes_on_where_a_document_is_refused() {
    let log = "{\n  password: 'hunter2'\n}\n";
    Folder::new().pipe(log, "mask").exits(3, "line 2");
    is_masked(log, "mask --by-line");
}

#[test]
fn text_that_only_looks_like_a_document_is_text() {
    let log = "[INFO] up\nUser {\n    id: 1,\n}\n{\n  port: 1\n}\n[\n{\"cut\":1,\n{\"pets\":[1,\"hunter2\"]}\nend {";
    is_masked(&log.replace("[\n", ""), LENIENT);
    is_masked(&log.replace("\"pets\":[1,\"hunter2\"]", "\"pin\":\"hunter2\""), "mask");
}

#[test]
fn brackets_that_never_close_take_linear_time() {
    is_masked(&format!("start\n{}", "[\n".repeat(100_000)), "mask");
}

#[test]
fn a_document_too_large_to_hold_is_streamed_with_true_paths_and_lines() {
    let elements = filler(5000).replace('\n', ",\n");
    is_masked(&format!("a title\n[\n{elements}{PRETTY}]\n{PRETTY}"), LENIENT);
    let cut = Folder::new().pipe(format!("a title\n[\n{elements}{PRETTY}"), LENIENT);
    assert!(!cut.exits(3, "line 5009").contains(SECRET));
}

#[test]
fn documents_and_broken_ones_come_out_whole_from_many_threads() {
    let pieces =
        ["{\n", "[\n", "}", "]", "\n", "  ", ",", "\"a\": 1", "log: ", "{\n \"a\": [\n 1]\n}"];
    let mixed: String =
        noise(60_000).iter().map(|&n| pieces[usize::from(n) % pieces.len()]).collect();
    is_masked(&format!("start\n{mixed}"), "mask --threads 64");
}

/// Text may follow a document that is held, and not one that is streamed.
#[test]
fn which_document_is_too_large_to_hold_does_not_depend_on_the_reads() {
    let (folder, element) = (Folder::new(), format!("\"{}\",\n", "x".repeat(1020)));
    for (elements, code) in [(4095, 0), (4097, 3)] {
        folder.write("log", format!("[\n{}1]\nbye\n", element.repeat(elements)));
        for threads in [1, 9] {
            folder.run(&format!("{LENIENT} log -j {threads}")).exits(code, "");
        }
    }
}
