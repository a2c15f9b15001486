//! `examples/service` on a new database, as its README runs it.

use serde_json::json;

use crate::programs::{Database, assert_as_expected, example, finish};
use crate::running_service::{FIRST_KEYS, Keys, Service, command};
use crate::shared::Db;

async fn new_database() -> Database {
    let db = Database::create(&Db::fresh_name()).await;
    db.script(sensitive_sql::POSTGRES_DOMAIN);
    db.script(include_str!("../../../examples/service/schema.sql"));
    db
}

#[tokio::test]
async fn a_user_goes_from_post_to_row_to_response_to_log() {
    let db = new_database().await;
    let service = Service::start(&db, FIRST_KEYS);
    let request = |method: &str, path: &str, body: &str| {
        let (status, answer) = service.client.send(method, path, body);
        format!("> {method} {path} {body}\n< {}\n", format!("{status} {answer}").trim_end())
    };
    let run = |keys, arguments: &[&str]| {
        let (succeeded, printed) = finish(command(&db, keys, arguments[0]).args(&arguments[1..]));
        assert_eq!(succeeded, !printed.contains("ERROR"));
        format!("$ service {}\n{printed}", arguments.join(" "))
    };
    let maria =
        r#"{"plan":"pro","email":"Maria@Example.com","ssn":"078-05-1120","dob":"1990-01-02"}"#;

    let mut story = [
        request("POST", "/users", maria),
        request("POST", "/users", &maria.replace("Maria", "maria")),
        request("POST", "/login", r#"{"email":"MARIA@example.COM"}"#),
        request("PATCH", "/users/1", r#"{"ssn":"***-**-1120"}"#),
        request("PATCH", "/users/1", r#"{"email":"maria@example.org"}"#),
        request("POST", "/login", r#"{"email":"maria@example.com"}"#),
        format!("\nrows:\n{}", db.rows("select * from users")),
        format!("\n{}", run(FIRST_KEYS, &["status"])),
        format!("\nwith the wrong key:\n{}", run(Keys(&[2], &[100]), &["serve", "127.0.0.1:0"])),
    ]
    .concat();

    db.execute("update users set ssn_enc = dob_enc").await;
    story += "\nwith a token in the wrong column:\n";
    story += &request("POST", "/login", r#"{"email":"maria@example.org"}"#);
    story += &run(FIRST_KEYS, &["status"]);
    assert_as_expected("service", &format!("{story}\nlog:\n{}", service.stop()));
}

/// Three columns, a login by address, the backfill, a rotation and its proof.
#[test]
fn the_whole_job_takes_at_most_35_lines() {
    let is_code = |line: &&str| !line.trim().is_empty() && !line.trim().starts_with("//");
    let rules = include_str!("../../../examples/service/src/protected.rs").lines().filter(is_code);
    let others = [
        include_str!("../../../examples/service/src/main.rs"),
        include_str!("../../../examples/service/src/routes.rs"),
    ];
    let uses_ours = |line: &&str| {
        ["sensitive_", "protected::users", "lookup()", "substr(", "is_done()"]
            .iter()
            .any(|it| line.contains(it))
    };
    let lines = rules.count() + others.concat().lines().filter(is_code).filter(uses_ours).count();
    assert!(lines <= 35, "{lines}");
}

#[tokio::test]
async fn the_openapi_document_describes_the_responses() {
    let db = new_database().await;
    let service = Service::start(&db, FIRST_KEYS);
    let document = service.client.json("GET", "/openapi.json", "");
    let posted =
        r#"{"plan":"pro","email":"maria@example.com","ssn":"078-05-1120","dob":"1990-01-02"}"#;
    let user = service.client.json("POST", "/users", posted);

    let schemas = &document["components"]["schemas"];
    let properties = schemas["User"]["properties"].as_object().unwrap();
    assert_eq!(properties.len(), user.as_object().unwrap().len());
    for (name, property) in properties {
        // An optional field is null or its type.
        let choices = property["oneOf"].as_array();
        let property =
            choices.into_iter().flatten().find(|it| it["type"] != "null").unwrap_or(property);
        let schema =
            property["$ref"].as_str().map_or(property, |to| document.pointer(&to[1..]).unwrap());
        assert_eq!(
            schema["type"],
            if user[name].is_string() { "string" } else { "integer" },
            "{name}"
        );
    }
    let answer = &document["paths"]["/users"]["post"]["responses"]["200"]["content"];
    assert_eq!(
        answer["application/json"]["schema"],
        json!({ "$ref": "#/components/schemas/User" })
    );
}

#[test]
fn it_does_not_start_without_a_key() {
    let (succeeded, printed) = finish(example("service").args(["serve", "127.0.0.1:0"]));
    assert!(!succeeded);
    assert!(printed.contains("SENSITIVE_KEYS") && !printed.contains("listening"), "{printed}");
}
