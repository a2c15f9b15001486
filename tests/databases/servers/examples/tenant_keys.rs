//! `examples/tenant-keys`, with an OpenBao of its own to seal and to stop.

use std::net::TcpListener;
use std::process::{Command, Stdio};

use super::programs::{
    Database, Running, assert_as_expected, example, finish, succeed, wait_until,
};
use crate::common::assert_shows;
use crate::setting;

const TOKEN: &str = "development";

struct OpenBao {
    address: String,
}

impl OpenBao {
    async fn start() -> (Self, Running) {
        let free = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
        let bao = Self { address: format!("http://{free}") };
        let mut server = bao.command("server -dev -dev-no-store-token");
        server.args([format!("-dev-listen-address={free}"), format!("-dev-root-token-id={TOKEN}")]);
        let server = Running(server.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap());
        wait_until("OpenBao is up", async || finish(&mut bao.command("secrets enable transit")).0)
            .await;
        (bao, server)
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(setting("BAO"));
        command.args(arguments.split(' ')).env_clear().env("HOME", env!("CARGO_TARGET_TMPDIR"));
        command.env("BAO_ADDR", &self.address).env("BAO_TOKEN", TOKEN);
        command
    }
}

#[tokio::test]
async fn a_tenant_is_erased_with_its_key_and_nothing_is_read_without_openbao() {
    let (db, (bao, server)) = (Database::create("tenants").await, OpenBao::start().await);
    succeed(&mut bao.command("write -f transit/keys/notes"));
    let command = |arguments: &[&str]| {
        let mut command = example("tenant-keys");
        command.args(arguments).env("DATABASE_URL", &db.url);
        command.env("BAO_ADDR", &bao.address).env("BAO_TOKEN", TOKEN);
        command
    };
    let run = |arguments: &[&str]| {
        let (succeeded, printed) = finish(&mut command(arguments));
        assert_eq!(succeeded, !printed.starts_with("error: "), "{printed}");
        format!("$ tenant-keys {}\n{printed}", arguments.join(" "))
    };

    let mut story = [
        run(&["add", "acme"]),
        run(&["add", "globex"]),
        run(&["write", "acme", "behind-the-painting"]),
        run(&["write", "globex", "under-the-mat"]),
        run(&["read", "acme"]),
        format!("\ntenants:\n{}", db.rows("select * from tenants order by name")),
        format!("notes:\n{}\n", db.rows("select * from notes order by id")),
    ]
    .concat();
    assert_shows(&db.dump(), &["enc1_"], &["painting", "the-mat"]);

    // What the table's file, the WAL or a backup still holds after the rows are deleted.
    let copy = Database::create("tenants_copy").await;
    let backup = concat!(env!("CARGO_TARGET_TMPDIR"), "/tenants.sql");
    std::fs::write(backup, db.dump()).unwrap();
    succeed(Command::new("psql").args(["-Xq", "-f", backup, &copy.url]));
    let read_copy = || finish(command(&["read", "acme"]).env("DATABASE_URL", &copy.url)).1;
    assert_eq!(read_copy(), "behind-the-painting\n");

    story += &[
        run(&["erase", "acme"]),
        run(&["read", "acme"]),
        run(&["read", "globex"]),
        format!("\nfrom a copy made before the erasure:\n$ tenant-keys read acme\n{}", read_copy()),
        "\na new tenant of the same name starts afresh:\n".into(),
        run(&["add", "acme"]),
        run(&["write", "acme", "in-the-garden"]),
        run(&["read", "acme"]),
    ]
    .concat();
    // The old version is gone, and not merely switched off.
    let undo = "write transit/keys/notes/config min_decryption_version=2";
    assert_shows(&finish(&mut bao.command(undo)).1, &["min available version"], &[]);
    assert_shows(&read_copy(), &["error: "], &["painting"]);

    db.execute(
        "update tenants set wrapped_key = (select wrapped_key from tenants where name = 'globex')",
    )
    .await;
    story += &format!("\nwith another tenant's key in its row:\n{}", run(&["read", "acme"]));
    let (succeeded, printed) = finish(command(&["read", "globex"]).env("BAO_TOKEN", "mistyped"));
    assert!(!succeeded);
    assert_shows(&printed, &["403", "permission denied"], &["mistyped"]);

    succeed(&mut bao.command("operator seal"));
    story += &format!("\nwith OpenBao sealed:\n{}", run(&["read", "globex"]));
    drop(server);
    story += &format!("\nwith OpenBao stopped:\n{}", run(&["read", "globex"]));
    assert_as_expected("tenant-keys", &story);
}
