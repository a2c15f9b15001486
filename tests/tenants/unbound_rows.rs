//! The guide's steps for rows that were stored unbound, each run beside the step before it.

use sensitive_core::{
    BlindIndex, Context, Deserialize, Indexed, Key, KeyScope, Keyring, Sensitive, Serialize,
};
use sensitive_sql::Table;
use sqlx::sqlite::SqlitePoolOptions;
use sqlx::{SqlitePool, query, query_as, query_scalar};

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column(sqlx), index(ignore_case))]
struct Email(#[encrypt(at_rest, label = "user.email")] String);

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column(sqlx))]
struct Code(#[encrypt(at_rest, deterministic, label = "user.code")] String);

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column(sqlx))]
struct Profile {
    #[encrypt(at_rest, label = "user.note")]
    note: String,
}

const PROCESS: u8 = 1;
const TENANT: u8 = 2;

fn keys(first: u8, old: Option<u8>) -> Keyring {
    let key = |seed| Key::from_bytes([seed; 32]);
    let keys = Keyring::new(key(first)).with_index_key(key(first + 100));
    old.into_iter()
        .fold(keys, |keys, old| keys.with_old_key(key(old)).with_old_index_key(key(old + 100)))
}

struct Users {
    db: SqlitePool,
    written: Vec<String>,
}

impl Users {
    async fn create() -> Self {
        let db =
            SqlitePoolOptions::new().max_connections(1).connect("sqlite::memory:").await.unwrap();
        let create = "create table users (id integer primary key, tenant text, email text, code text, profile text)";
        query(create).execute(&db).await.unwrap();
        Self { db, written: Vec::new() }
    }

    async fn add(&self, scope: &KeyScope, tenant: &str, text: &str) {
        let insert = query("insert into users values (null, $1, $2, $3, $4)").bind(tenant);
        let insert = scope.run_sync(|| {
            insert
                .bind(Email(text.into()))
                .bind(Code(text.into()))
                .bind(Profile { note: text.into() })
        });
        insert.execute(&self.db).await.unwrap();
    }

    async fn find(&self, text: &str) -> Vec<[String; 3]> {
        let mut found = Vec::new();
        for index in Email(text.into()).lookup().unwrap() {
            let select = "select email, code, profile from users where substr(email, 1, 30) = $1";
            let rows: Vec<(Email, Code, Profile)> =
                query_as(select).bind(index).fetch_all(&self.db).await.unwrap();
            found.extend(
                rows.into_iter().map(|(email, code, profile)| [email.0, code.0, profile.note]),
            );
        }
        found
    }

    /// Each instance writes a row, and then each must find and read all of the tenant's rows.
    async fn serve_side_by_side(&mut self, instances: [&KeyScope; 2]) {
        for scope in instances {
            let text = format!("user{}@example.com", self.written.len());
            self.add(scope, "acme", &text).await;
            self.written.push(text);
        }
        for scope in instances {
            for text in &self.written {
                assert_eq!(scope.run(|| self.find(text)).await, [[text.as_str(); 3]]);
            }
        }
    }

    /// How many of the tenant's cells open in this scope.
    async fn cells_that_open(&self, scope: &KeyScope) -> usize {
        let rows = query("select email, code, profile from users where tenant = 'acme'");
        let rows = rows.fetch_all(&self.db).await.unwrap();
        let opens = |row: &sqlx::sqlite::SqliteRow| {
            use sqlx::Row;
            [
                row.try_get::<Email, _>(0).is_ok(),
                row.try_get::<Code, _>(1).is_ok(),
                row.try_get::<Profile, _>(2).is_ok(),
            ]
        };
        scope.run_sync(|| rows.iter().flat_map(opens).filter(|opened| *opened).count())
    }
}

/// `rings` are the keys of steps 1, 2 and 4.
async fn follow_the_steps(rings: [Keyring; 3]) {
    let [first, second, last] = rings.map(|keys| keys.scope());
    let before = keys(PROCESS, None).scope();
    // As under a `ContextLayer` whose context names the tenant.
    let [first, second, last] = [
        first.bind("").with_old_binding("acme"),
        second.bind("acme").with_old_binding(""),
        last.bind("acme"),
    ]
    .map(|scope| scope.checked_against(&Context::new().bind("acme")));

    let mut users = Users::create().await;
    users.add(&before, "globex", "other@example.com").await;
    users.serve_side_by_side([&before, &first]).await;
    users.serve_side_by_side([&first, &second]).await;
    assert_eq!(users.cells_that_open(&before).await, 9, "three rows are still unbound");

    let table = Table::new("users", "id").filter("tenant", "acme");
    let table = table.column::<Email>("email").column::<Code>("code").column::<Profile>("profile");
    assert!(!second.run(|| table.status(&users.db)).await.unwrap().is_done());
    assert!(second.run(|| table.rewrite(&users.db)).await.unwrap().is_done());

    users.serve_side_by_side([&second, &last]).await;
    assert_eq!(users.cells_that_open(&last).await, 18);
    for stranger in [before.clone(), last.bind("globex").with_old_binding("")] {
        assert_eq!(users.cells_that_open(&stranger).await, 0);
    }
    let untouched = query_scalar("select email from users where tenant = 'globex'");
    let Email(text) = before.run(|| untouched.fetch_one(&users.db)).await.unwrap();
    assert_eq!(text, "other@example.com");
}

#[tokio::test]
async fn unbound_rows_are_bound_while_requests_go_on() {
    follow_the_steps([(); 3].map(|()| keys(PROCESS, None))).await;
}

#[tokio::test]
async fn rows_under_the_process_key_move_to_the_tenants_in_the_same_steps() {
    follow_the_steps([
        keys(PROCESS, Some(TENANT)),
        keys(TENANT, Some(PROCESS)),
        keys(TENANT, None),
    ])
    .await;
}

#[test]
fn a_blind_index_is_looked_up_under_both_bindings_and_written_under_one() {
    const EMAIL: BlindIndex = BlindIndex::new("email");
    let scope = |binding| keys(PROCESS, None).scope().bind(binding);
    let index = |scope: &KeyScope| scope.run_sync(|| EMAIL.of("ana")).unwrap();
    let moving = scope("acme").with_old_binding("");

    assert_eq!(index(&moving), index(&scope("acme")));
    assert_eq!(
        moving.run_sync(|| EMAIL.lookup("ana")).unwrap(),
        [index(&moving), index(&scope(""))]
    );
    assert_eq!(moving.bind("globex").run_sync(|| EMAIL.lookup("ana")).unwrap().len(), 1);
}
