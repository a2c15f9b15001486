//! `examples/service`, from a table of plaintext to one of tokens.

use serde_json::json;

use super::programs::{Database, assert_as_expected, example, finish, succeed};
use super::running_service::{OLD_TABLE, Service, command};
use crate::common::{assert_shows, key};

const VALUES: &[&str] = &["078-05", "219-09", "Maria@", "maria@", "Ana@", "ana@"];

#[tokio::test]
async fn a_user_goes_from_post_to_row_to_response_to_log() {
    let db = Database::create("service").await;
    db.execute(OLD_TABLE).await;
    db.execute(
        "insert into users (plan, email, ssn) values ('free', 'Ana@Example.com', '219-09-9999')",
    )
    .await;
    let service = Service::start(&db, &[&key(1)]);
    let request = |method: &str, path: &str, body: &str| {
        let (status, answer) = service.client.send(method, path, body);
        let (sent, got) = (format!("{method} {path} {body}"), format!("{status} {answer}"));
        format!("> {}\n< {}\n", sent.trim_end(), got.trim_end())
    };
    let rows = || format!("\nrows:\n{}\n", db.rows("select * from users order by id"));
    let find_ana = || request("POST", "/users/search", r#"{"email":"ana@example.com"}"#);

    let mut story = [
        request(
            "POST",
            "/users",
            r#"{"plan":"pro","email":"Maria@Example.com","ssn":"078-05-1120"}"#,
        ),
        request("GET", "/users/2", ""),
        request("POST", "/users/search", r#"{"email":"MARIA@example.COM"}"#),
        request(
            "PUT",
            "/users/2",
            r#"{"plan":"max","email":"Maria@Example.com","ssn":"***-**-1120"}"#,
        ),
        request("GET", "/users/3", ""),
        find_ana(),
        rows(),
    ]
    .concat();
    assert_shows(&db.dump(), &["219-09-9999"], &["078-05", "Maria@"]);

    story += &format!("$ service rewrite\n{}", succeed(command(&db, &[&key(1)]).arg("rewrite")));
    story += &(rows() + &find_ana());
    assert_shows(&db.dump(), &["enc1_", "bi1_"], VALUES);

    db.execute("update users set ssn = email where id = 2").await;
    story += &format!("\nwith a token in the wrong column:\n{}", request("GET", "/users/2", ""));
    let (succeeded, printed) = finish(command(&db, &[&key(1)]).arg("rewrite"));
    assert!(!succeeded);
    story += &format!("$ service rewrite\n{printed}");

    let log = service.stop();
    assert_shows(&log, &[], VALUES);
    assert_as_expected("service", &format!("{story}\nlog:\n{log}"));
}

#[tokio::test]
async fn the_openapi_document_describes_the_responses() {
    let db = Database::create("openapi").await;
    let service = Service::start(&db, &[&key(1)]);
    let document = service.client.json("GET", "/openapi.json", "");
    let posted = r#"{"plan":"pro","email":"maria@example.com","ssn":"078-05-1120"}"#;
    let user = service.client.json("POST", "/users", posted);

    let schemas = &document["components"]["schemas"];
    let properties = schemas["User"]["properties"].as_object().unwrap();
    assert_eq!(properties.len(), user.as_object().unwrap().len());
    for (name, property) in properties {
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
    assert_shows(&printed, &["SENSITIVE_KEYS"], &["listening"]);
}
