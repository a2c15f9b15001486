use sensitive_core::Rules;

use crate::rules;

fn protect(rules: &Rules, text: &str) -> String {
    let mut out = String::new();
    rules.protector().text(text, &mut out).unwrap();
    out
}

#[test]
fn the_value_after_a_name_is_hidden_and_the_rest_stays() {
    // What is between `<` and `>` is to be hidden.
    for case in [
        "login user=ana password=<hunter2> ok",
        "password: <hunter2>, user: ana",
        "DB_PASSWORD = <hunter2>\nPORT = 80",
        "spring.datasource.pwd=<p@ss;w,o&rd!>",
        "run --api-key=<k1> --verbose",
        "GET /login?user=ana&pwd=<hunter2>&next=%2F HTTP/1.1",
        "user%5Bpwd%5D=<hunter2>&user[pin]=<1>",
        "Server=db;Pwd=<hunter2>;Database=shop",
        r#"pwd="<two words>" pin='<it''s>' otp="<a \" b>" ok"#,
        r#"msg="login pwd=<hunter2>" level=info"#,
        r#"INFO {"pwd" : "<hunter2>","pin":<1234>,"n":NaN,"otp":null}"#,
        r#"{"body":"{\"pwd\":\"<a\\\"b>\",\"n\":1}","n":NaN}"#,
        r#"{"msg":"first\npwd=<hunter2>","n":NaN}"#,
        r#"{"credentials":<{"user":"a }","keys":[1, 2]}>,"n":NaN}"#,
        r#"{"pwd":"<cut short in the mid>"#,
        r#"{'pwd': '<hunter2>', :pin => "<1>"}"#,
        r#"Login { user: "ana", pwd: <Some("two words")>, otp: None, credentials: <Key { id: 1 }> }"#,
        "bad token: <password:> <hunter2> ok",
        r#"secret: "<pwd>": "<hunter2>" ok"#,
        "secret: <pwd> = <hunter2> ok",
        "failed (pin=<1234>) twice",
        "Authorization: <Bearer abc> from 10.0.0.1",
        "Authorization: <Custom abc>",
        r#"Authorization: <Digest username="ana b", response="6629"> sent"#,
        "Cookie: <sid=abc; theme=dark> sent",
        "token=<YQ==> ok",
        "ssn=<078 05 1120> status 200",
        "pin=<1234> 200 OK",
        "private_key=<-----BEGIN KEY-----\nAAAA\n-----END KEY-----> ok",
        "\x1b[3mpwd\x1b[0m\x1b[2m=\x1b[0m\"<hunter2>\" \x1b[1;31mpin\x1b[0m=<1>\x1b[0m",
        "登录失败pwd=<秘密> 再试",
        r#"[{"name":"DB_PASSWORD","value":"<a>"},{"name":"PORT","value":"80"},{"value":"<b>","key":"pin"},NaN"#,
        r#"[{"name":"pin"},{"value":"80"},NaN"#,
        "password= user=ana pin=\"\" pwd:",
        "app::token: starting at 03:04:05 on https://example.com max_tokens=5",
    ] {
        let pieces: Vec<_> = case
            .replace("=>", "=\0")
            .split(['<', '>'])
            .map(|piece| piece.replace('\0', ">"))
            .collect();
        // A hidden value may end in `=`, which is no arrow.
        let pieces = if case.contains("==>") {
            case.split(['<', '>']).map(str::to_owned).collect()
        } else {
            pieces
        };
        let hidden =
            pieces.iter().enumerate().map(|(at, piece)| if at % 2 == 1 { "****" } else { piece });
        assert_eq!(protect(&Rules::common(), &pieces.concat()), hidden.collect::<String>());
    }
}

#[test]
fn a_name_s_own_mask_is_used() {
    assert_eq!(
        protect(&Rules::common(), "card_number=4111 1111 1111 1111 ok"),
        "card_number=**** **** **** 1111 ok"
    );
    let rules =
        rules(r#"{"names": {"a": "omit", "b": "encrypt", "c": {"replace": 0}, "d": "public"}}"#);
    assert_eq!(protect(&rules, "a=1 b=2 c=3 d=4"), "a=**** b=**** c=0 d=4");
}

#[test]
fn a_path_lends_its_last_name_and_never_weakens_a_rule() {
    let rules = rules(
        r#"{"$.user.mail": "email", "$.keys[0]": {"keep_back": 2}, "$.a.id": {"keep_back": 2}, "$.b.id": {"keep_front": 2},
            "$.docs.pin": "public", "names": {"pin": "redact"}}"#,
    );
    assert_eq!(
        protect(&rules, "user=ana Mail=ana@example.com keys=[abc, def] id=12345 pin=1"),
        "user=ana Mail=a****@example.com keys=**** id=**** pin=****"
    );
}

#[test]
fn rules_for_any_value_hold_for_text() {
    assert_eq!(protect(&rules(r#"{"otherwise": "name"}"#), "any text"), "****");
    assert_eq!(
        protect(&rules(r#"{"$..*": {"pattern": "\\d", "no_match": "keep"}}"#), "room 12"),
        "room **"
    );
}

#[test]
fn long_runs_of_signs_and_brackets_end() {
    // Reading any of these again from each sign would take hours.
    for unit in [
        "=",
        "a:",
        "\\",
        "pin=\"\" ",
        "value={",
        "name=pin value=",
        "pin= a=b",
        "\x1b[0m=",
        "'\":",
        "pin=a=b;",
    ] {
        let text = format!("{} \n\"]}} pwd=x", unit.repeat(50_000));
        assert!(!protect(&Rules::common(), &text).ends_with("pwd=x"), "{unit}");
    }
}
