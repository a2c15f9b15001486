//! CSV and TSV, by their header.

use sensitive_core::{BadLines, Context, Key, Keyring, Rules};

use crate::{masked, protect, refusal, rules, run};

#[track_caller]
fn only_the_secret_changes(rules: &Rules, table: &str) {
    assert_eq!(masked(rules, table), table.replace("hunter2", "****"));
}

#[test]
fn a_table_is_masked_as_spreadsheets_save_it() {
    let table = "id,note,Password,city\n1,\"a,\"\"b\"\"\nc\",hunter2,\"Porto\"\n\n2,5\" nail,\"hunter2\",\n3,,,\n";
    for delimiter in [",", "\t", ";", "|"] {
        let table = table.replace(',', delimiter);
        for saved in [
            table.clone(),
            table.trim_end_matches('\n').into(),
            table.replace('\n', "\r\n"),
            table.replace('\n', "\r"),
            format!("\u{feff}{table}"),
            format!("sep={delimiter}\n{table}"),
            format!("Password report,,,\n\n,,,\n{table}").replace(",,,", &delimiter.repeat(3)),
            format!("Users\nExported today\n{table}"),
        ] {
            only_the_secret_changes(&Rules::common(), &saved);
        }
    }
}

#[test]
fn headers_are_known_as_people_write_them() {
    for table in [
        "password,user\nhunter2,ana\n",
        "user,password\nuser,hunter2\n",
        "id, user, password\n1, ana, hunter2\n",
        "\"user\",\"password\",\"city\"\n\"ana\",\"hunter2\",\"Porto\"\n",
        ",Full Name,\"Admin\nPassword\",Cost (€),2024\n0,Ana,hunter2,1,2\n",
        "ID,INFO,PASSWORD,\n1,new,hunter2,\n",
        "key,value\nhost,db1\nDB_PASSWORD,hunter2\n",
    ] {
        only_the_secret_changes(&Rules::common(), table);
    }
}

#[test]
fn other_cells_are_scanned_and_keep_their_bounds() {
    let table = "pin,to,body,n\n1234,ana@example.com,\"{\"\"password\"\":[1,2]}\",5\n,,password=hunter2,6\n";
    assert_eq!(
        masked(&Rules::common(), table),
        "pin,to,body,n\n****,a****@example.com,\"{\"\"password\"\":\"\"****\"\"}\",5\n,,password=****,6\n"
    );
}

#[test]
fn a_second_table_of_the_same_width_cannot_move_the_secret() {
    let (rules, first) = (Rules::common(), "id,password,city\n1,hunter2,Porto\n");
    for second in ["id,city,password\n2,Faro,hunter2\n", "pin,town,token\n1,Faro,hunter2\n"] {
        let message = refusal(&rules, format!("{first}{second}"));
        assert!(message.contains("line 3: another table starts here"), "{message}");
    }
    assert!(!masked(&rules, &first.repeat(2)).contains("hunter2"));
    only_the_secret_changes(&rules, "user,password,changed\nana,hunter2,token\n");
}

#[test]
fn escaped_markup_is_not_a_table_with_semicolons() {
    for line in [
        "&lt;password&gt;hunter2&lt;/password&gt;\n",
        "&#60;password&#62;hunter2&#60;/password&#62;\n",
        "&quot;password&quot;:&quot;hunter2&quot;\n",
    ] {
        only_the_secret_changes(&Rules::common(), line);
        only_the_secret_changes(&Rules::common(), &line.repeat(2));
    }
    only_the_secret_changes(&Rules::common(), "R&D;password\nyes;hunter2\n");
}

#[test]
fn a_line_that_passes_for_a_header_keeps_no_named_value() {
    for line in
        ["login;password:hunter2;ok\n", "run,ok,--password hunter2\n", "GET,ok,/in?pin%3Dhunter2\n"]
    {
        only_the_secret_changes(&Rules::common(), line);
        assert!(!masked(&Rules::common(), &line.repeat(2)).contains("hunter2"), "{line}");
    }
}

#[test]
fn a_log_with_commas_is_not_a_table() {
    for log in [
        "Starting, please wait\nReady, on port 80\n",
        "Invalid user, bad password\nValid user, logged in\n",
        "2026-01-02 10:00:00,123 password reset\n2026-01-02 10:00:01,456 logged in\n",
        "Jan 2 10:00:00 web app: checked user,password\nJan 2 10:00:01 web app: saw a,b\n",
        "INFO,auth,password\nWARN,db,slow\n",
        "auth,password changed,ok\nauth,logged in,ok\n",
        "level=info,password rules loaded\nlevel=warn,slow\n",
        "web | password\nweb | ready\n",
        "login,password\nready\n",
        "password\nready\n",
    ] {
        let mut as_lines = Vec::new();
        Rules::common().protect_json_lines(log.as_bytes(), &mut as_lines).unwrap();
        assert_eq!(masked(&Rules::common(), log).as_bytes(), as_lines, "{log}");
        assert_eq!(protect(&Rules::common(), log).unwrap().1.text_lines(), 2, "{log}");
    }
}

#[test]
fn paths_and_allow_lists_apply_to_a_row_as_to_an_object() {
    let table = "id,user.nick,note\n1,ana,hi\n";
    for (config, row) in [
        (r#"{"$.note": "omit", "$.user.nick": {"replace": "a,\"b"}}"#, "1,\"a,\"\"b\","),
        (r#"{"$.id": "public", "otherwise": "redact"}"#, "1,****,****"),
    ] {
        assert_eq!(masked(&rules(config), table), format!("id,user.nick,note\n{row}\n"));
    }
    let required = rules(r#"{"$.id": "redact", "$.nik": {"redact": true, "required": true}}"#);
    assert!(refusal(&required, table).contains("$.nik"));
}

#[test]
fn rules_that_take_text_hide_in_a_cell_what_they_hide_in_a_line() {
    let rules = rules(r#"{"bad_lines": "text", "$.nick": "redact"}"#);
    let out = masked(&rules, "nick,note\nana,ana@example.com nick=ana\n");
    assert_eq!(out, "nick,note\n****,a****@example.com nick=****\n");
}

#[test]
fn a_row_that_does_not_fit_hides_each_cell_that_may_be_the_secret() {
    let start = "id,note,password,city\n1,a,,b\n";
    for (row, hidden) in [
        ("2,a,b,hunter2,Porto", "2,a,****,****,Porto"),
        ("2,hunter2,Porto", "2,****,****"),
        ("2,\"a\\\"b\",hunter2,Porto", "****,\"****\",****,****"),
    ] {
        let table = format!("{start}{row}\r\n3,c,,d\n");
        let with = |action| Rules::common().extend().bad_lines(action).build().unwrap();
        assert_eq!(masked(&with(BadLines::Text), &table), table.replace(row, hidden));
        assert_eq!(masked(&with(BadLines::Drop), &table), format!("{start}3,c,,d\n"));
        assert!(refusal(&with(BadLines::Stop), &table).starts_with("line 3: "));
        assert_eq!(protect(&Rules::common(), &table).unwrap().1.bad_lines(), 1);
    }
}

#[test]
fn a_footer_or_a_record_below_a_table_is_a_line_of_a_log() {
    let log =
        "id,password\n1,hunter2\n(1 row)\nsent pin=hunter2 ok\n{\"a\":1,\"pin\":\"hunter2\"}\n";
    only_the_secret_changes(&Rules::common(), log);
}

#[test]
fn a_name_that_depends_on_the_value_is_judged_cell_by_cell() {
    let table = "id,code,Date of Birth\n1,200,1990-04-17\n2,q8Zr2LmX0vTa7Kd93hQw,\n";
    assert_eq!(masked(&Rules::common(), table), "id,code,Date of Birth\n1,200,****\n2,****,\n");
}

#[test]
fn what_would_shift_many_rows_is_refused() {
    for (rest, message) in [
        ("\"2,hunter2\n3,hunter2\n", "line 3: a quote is not closed"),
        ("password,user,city\nhunter2,ana,Porto\n", "line 3: another table starts here"),
    ] {
        let refusal = refusal(&Rules::common(), format!("id,password\n1,hunter2\n{rest}"));
        assert!(refusal.starts_with(message), "{refusal}");
    }
}

#[test]
fn a_legacy_code_page_keeps_its_bytes_and_its_names() {
    let table = b"nombre;contrase\xf1a\nJos\xe9;a\xf1o\n";
    let (out, _) = protect(&rules(r#"{"$.contraseña": "redact"}"#), table).unwrap();
    assert_eq!(out, b"nombre;contrase\xf1a\nJos\xe9;****\n");
    let encrypts = rules(r#"{"$.nombre": "encrypt"}"#);
    assert!(Context::masked().run(|| refusal(&encrypts, table)).contains("not UTF-8 at line 2"));
}

#[test]
fn an_encrypted_column_is_rotated_and_restored_byte_for_byte() {
    let table = "id,iban\r\n1,hunter2\r\n2,\"a,\"\"b\"\"\nc\"\r\n3,\r\n4, 007\r\n";
    let (rules, old, new) = (rules(r#"{"$.iban": "encrypt"}"#), Key::generate(), Key::generate());
    let under =
        |keys, rewriter, input: &[u8]| Context::new().keyring(keys).run(|| run(rewriter, input));
    let (stored, _) =
        under(Keyring::new(old.clone()), rules.protector(), table.as_bytes()).unwrap();
    assert_eq!(String::from_utf8_lossy(&stored).matches("enc1_").count(), 3);
    let both = Keyring::new(new.clone()).with_old_key(old);
    let (rotated, _) = under(both, rules.rewrapper(), &stored).unwrap();
    assert_eq!(under(Keyring::new(new), rules.restorer(), &rotated).unwrap().0, table.as_bytes());
}
