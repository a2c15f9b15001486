//! The process's own keyring. Each scenario runs in a new process, with its own environment.

mod common;

use std::process::Command;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::{env, thread};

use common::{KEY, assert_has, assert_lacks, key};
use sensitive_core::{Context, Deserialize, Indexed, Keyring, Sensitive, Serialize, masked};

#[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
struct Id(#[encrypt(label = "account.id", deterministic)] u64);

#[derive(Serialize, Sensitive)]
struct Hashed(#[sensitive(hash)] &'static str);

#[derive(Serialize, Sensitive)]
struct Public(#[obfuscate(label = "user.id")] u32);

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column, index)]
struct Pin(#[encrypt(at_rest, label = "pin")] u16);

/// Runs the calling test again in a child, where it does `scenario`.
fn in_child(variables: &[(&str, &str)], scenario: fn()) {
    if env::var_os("IN_CHILD").is_some() {
        return scenario();
    }
    let output = Command::new(env::current_exe().unwrap())
        .args(["--exact", thread::current().name().unwrap()])
        .env_remove("SENSITIVE_KEYS")
        .env_remove("SENSITIVE_ID_KEY")
        .env_remove("SENSITIVE_INDEX_KEYS")
        .env("IN_CHILD", "1")
        .envs(variables.iter().copied())
        .output()
        .unwrap();
    assert_has(&String::from_utf8_lossy(&output.stdout), "ok. 1 passed");
}

fn error_of(value: impl Serialize) -> String {
    serde_json::to_string(&value).unwrap_err().to_string()
}

#[test]
fn with_no_key_writing_fails_and_says_how_to_make_one() {
    in_child(&[("SENSITIVE_KEYS", "")], || {
        assert_has(
            &error_of(Id(23)),
            "field `0` of `Id`: no key is set; make one with `openssl rand -hex 32`",
        );
        assert_has(&error_of(Hashed("a")), "no key is set");
        assert_has(&error_of(Public(23)), "no id key is set");
        assert_has(
            &serde_json::from_str::<Id>("\"enc1_AAAA\"").unwrap_err().to_string(),
            "no key is set",
        );
        assert_eq!(
            masked((Id(23), Hashed("a"), Public(23))).to_string(),
            r#"["****","****","****"]"#
        );

        Keyring::new(key(1)).install();
        assert!(serde_json::to_string(&Id(23)).is_ok(), "the failure is not remembered");
        assert_has(&error_of(Public(23)), "no id key is set");
    });
}

#[test]
fn first_use_reads_the_environment() {
    in_child(&[("SENSITIVE_KEYS", KEY)], || {
        assert_eq!(
            serde_json::to_value(Id(23)).unwrap(),
            "enc1_kRh4ufa824QIK3XlAIq9aeohsJwQTEkPXu2c3IRvFj3dUA"
        );
        assert_eq!(masked(Hashed("23")).to_string(), "\"h1_kRh4uUoU9i-juSS8vTla3vNBjsg\"");
    });
}

#[test]
fn the_id_key_works_alone_and_outlives_rotation() {
    in_child(&[("SENSITIVE_ID_KEY", KEY)], || {
        let public = common::keys().id("user.id").obfuscate(23_u32).unwrap();
        assert_eq!(serde_json::to_value(Public(23)).unwrap(), public);
        Keyring::new(key(2)).install();
        assert_eq!(serde_json::to_value(Public(23)).unwrap(), public);
    });
}

#[test]
fn the_index_keys_serve_the_installed_keyring_and_no_tenants() {
    let list = format!("{}, {}", key(8).expose_hex(), key(9).expose_hex());
    in_child(&[("SENSITIVE_KEYS", KEY), ("SENSITIVE_INDEX_KEYS", &list)], || {
        let under = |keys: Keyring| keys.scope().run_sync(|| Pin(1).lookup());
        let wanted = under(Keyring::new(key(1)).with_index_key(key(8)).with_old_index_key(key(9)));
        assert_eq!(wanted.as_ref().map(Vec::len), Ok(2));
        assert_eq!(under(Keyring::from_env().unwrap()), wanted);
        assert_eq!(Pin(1).lookup(), wanted);

        let installed = Keyring::new(key(2));
        installed.install();
        assert_eq!((Pin(1).lookup(), under(installed)), (wanted.clone(), wanted));
        assert_has(&under(Keyring::new(key(3))).unwrap_err().to_string(), "no index key is set");
    });
}

#[test]
fn with_no_index_key_an_indexed_column_says_where_to_put_one() {
    in_child(&[("SENSITIVE_KEYS", KEY), ("SENSITIVE_INDEX_KEYS", "")], || {
        assert_has(&Pin(1).index().unwrap_err().to_string(), "put it in `SENSITIVE_INDEX_KEYS`");
    });
}

#[test]
fn a_bad_index_key_is_found_at_start_up() {
    in_child(&[("SENSITIVE_KEYS", KEY), ("SENSITIVE_INDEX_KEYS", "hunter2")], || {
        let error = Keyring::from_env().unwrap_err().to_string();
        assert_has(&error, "key 1 of SENSITIVE_INDEX_KEYS is not 32 bytes");
        assert_lacks(&error, "hunter2");
    });
}

#[test]
fn a_bad_variable_is_named_and_not_quoted() {
    in_child(&[("SENSITIVE_KEYS", "hunter2")], || {
        assert_has(&error_of(Id(23)), "key 1 of SENSITIVE_KEYS is not 32 bytes");
        assert_lacks(&error_of(Id(23)), "hunter2");
    });
}

#[test]
fn install_while_other_threads_encrypt() {
    in_child(&[], || {
        let keyrings =
            [Keyring::new(key(1)).with_old_key(key(2)), Keyring::new(key(2)).with_old_key(key(1))];
        keyrings[0].install();
        let (done, written) = (AtomicBool::new(false), AtomicUsize::new(0));
        let work = || {
            let mut tokens = std::collections::HashSet::new();
            while !done.load(Ordering::SeqCst) {
                let token = serde_json::to_string(&Id(23)).unwrap();
                assert_eq!(serde_json::from_str::<Id>(&token).unwrap(), Id(23));
                tokens.insert(token);
                written.fetch_add(1, Ordering::SeqCst);
            }
            tokens
        };
        thread::scope(|threads| {
            let workers = [(); 3].map(|()| threads.spawn(work));
            for keyring in keyrings.iter().cycle().take(40) {
                keyring.install();
                // More writes than workers, so that one of them began after this install.
                let enough = written.load(Ordering::SeqCst) + 4;
                while written.load(Ordering::SeqCst) < enough
                    && !workers.iter().any(|worker| worker.is_finished())
                {
                    thread::yield_now();
                }
            }
            done.store(true, Ordering::SeqCst);
            let tokens: std::collections::HashSet<_> =
                workers.into_iter().flat_map(|w| w.join().unwrap()).collect();
            assert_eq!(tokens.len(), 2, "both keys wrote");
        });
    });
}

#[test]
fn contexts_work_in_a_thread_locals_destructor() {
    struct WritesWhenDropped(std::sync::mpsc::Sender<String>);
    impl Drop for WritesWhenDropped {
        fn drop(&mut self) {
            let token =
                serde_json::to_string(&Context::new().keyring(common::keys()).apply(Id(23)));
            self.0.send(token.unwrap() + &common::keys().field("a").encrypt(&1).unwrap()).unwrap();
        }
    }
    thread_local!(static LAST: std::cell::OnceCell<WritesWhenDropped> = const { std::cell::OnceCell::new() });

    let (sender, receiver) = std::sync::mpsc::channel();
    thread::spawn(move || {
        LAST.with(|last| last.set(WritesWhenDropped(sender)).ok());
        common::keys().field("a").encrypt(&1).unwrap();
    });
    assert_has(
        &receiver.recv().unwrap(),
        "enc1_kRh4ufa824QIK3XlAIq9aeohsJwQTEkPXu2c3IRvFj3dUA\"enc1_",
    );
}
