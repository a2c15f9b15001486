//! What the command adds to the library's reading of CSV and TSV.

use crate::harness::{Folder, Follower, SECRET, gzip};

#[test]
fn a_table_needs_no_flag_and_by_line_turns_it_off() {
    let (folder, table) = (Folder::new(), "id,iban\n1,hunter2\n");
    let mask = "mask -r tokens.yaml --no-tokens";
    assert_eq!(folder.pipe(table, mask).exits(0, "2 lines, 1 change\n"), "id,iban\n1,****\n");
    folder.pipe(table, &format!("{mask} --by-line")).exits(3, "invalid JSON at line 1");
}

#[test]
fn the_name_or_the_flag_settles_what_the_content_leaves_open() {
    let folder = Folder::new();
    for table in [
        "password\nhunter2\n",
        "Password report\n\n2024,2025,password\n1,2,hunter2\n",
        "id, full name, password\n1, Ana Lopez, hunter2\n",
        // No rule picks a column, and still a value ends with its cell.
        "1,password=hunter2,b\n2,\"a\npassword=hunter2\",c\n",
        "{\"a\":1,\"password\":\"hunter2\"}\n",
    ] {
        folder.write("Users.CSV.gz", gzip(table));
        assert_eq!(folder.run("mask Users.CSV.gz").succeeds(), table.replace(SECRET, "****"));
        assert_eq!(folder.pipe(table, "mask --csv").succeeds(), table.replace(SECRET, "****"));
    }
}

#[test]
fn a_table_in_which_strict_rules_pick_nothing_is_refused() {
    assert_eq!(
        Folder::new().pipe("id,ibn\n1,hunter2\n", "mask --csv -r tokens.yaml").exits(3, "line 1"),
        ""
    );
}

#[test]
fn rows_are_written_as_they_arrive() {
    let folder = Folder::new();
    let mut follower = Follower::start(&folder, "mask");
    follower.send("Starting,please wait\n");
    assert_eq!(follower.line(), "Starting,please wait");
    follower.send("id,password\r\n1,hunter2\r\n2,");
    assert_eq!([follower.line(), follower.line()], ["id,password", "1,****"]);
    follower.send("hunter2\n");
    assert_eq!(follower.line(), "2,****");
    follower.close().succeeds();
}
