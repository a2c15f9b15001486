//! `keyring.scope()` keeps each tenant's keys with its future.

use std::pin::pin;
use std::sync::mpsc;
use std::task::{self, Waker};

use sensitive_core::{Audience, Context, KeyScope, Keyring, Sensitive, Serialize, Stored};
use serde_json::json;

use crate::common::{assert_has, key};

const SUPPORT: Audience = Audience::new("support");

#[derive(Serialize, Sensitive)]
struct Pin(
    #[encrypt(at_rest, deterministic, label = "pin")]
    #[sensitive(reveal = [SUPPORT])]
    u8,
);

fn written() -> Result<String, String> {
    serde_json::to_string(&Stored(Pin(7))).map_err(|error| error.to_string())
}

fn expected(keys: &Keyring, binding: &str) -> Result<String, String> {
    Ok(json!(keys.field("pin").bind(binding).deterministic().encrypt(&7).unwrap()).to_string())
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn tenants_that_share_threads_keep_their_own_keys() {
    let tasks = (0..40).map(|tenant| {
        let (keys, binding) = (Keyring::new(key(tenant)), tenant.to_string());
        let expected = expected(&keys, &binding);
        tokio::spawn(keys.scope().bind(binding).run(|| {
            assert_eq!(written(), expected, "before any poll");
            async move {
                for _ in 0..20 {
                    tokio::task::yield_now().await;
                    assert_eq!(written(), expected);
                }
                assert_has(
                    &tokio::spawn(async { written() }).await.unwrap().unwrap_err(),
                    "no key",
                );
            }
        }))
    });
    for task in tasks.collect::<Vec<_>>() {
        task.await.unwrap();
    }
    assert_has(&written().unwrap_err(), "no key");
}

fn poll_once<F: Future>(future: F) -> Option<F::Output> {
    match pin!(future).poll(&mut task::Context::from_waker(Waker::noop())) {
        task::Poll::Ready(output) => Some(output),
        task::Poll::Pending => None,
    }
}

#[test]
fn the_binding_is_settled_when_the_scope_is_run() {
    let (keys, outer) = (Keyring::new(key(1)), Context::new().bind("outer"));
    let inherited = outer.run(|| keys.scope().run(|| async { written() }));
    assert_eq!(poll_once(inherited), Some(expected(&keys, "outer")));
    let unbound = keys.scope().run(|| async { written() });
    assert_eq!(outer.run(|| poll_once(unbound)), Some(expected(&keys, "")));
}

#[test]
fn it_carries_no_view_or_audience() {
    let scope = Keyring::new(key(1)).scope();
    for context in [Context::revealed(), Context::new().audience(SUPPORT)] {
        let future = context.run(|| scope.run(|| async { json!(Pin(7)) }));
        assert_eq!(poll_once(future), Some(json!("****")));
    }
}

#[test]
fn a_cancelled_future_is_dropped_under_its_keys() {
    struct SavesOnDrop(mpsc::Sender<Result<String, String>>);
    impl Drop for SavesOnDrop {
        fn drop(&mut self) {
            self.0.send(written()).unwrap();
        }
    }
    let (keys, (sender, saved)) = (Keyring::new(key(1)), mpsc::channel());
    let future = keys.scope().run(|| async {
        let _saves = SavesOnDrop(sender);
        std::future::pending::<()>().await;
    });
    assert_eq!(poll_once(future), None);
    assert_eq!(saved.recv().unwrap(), expected(&keys, ""));
}

#[test]
fn a_panic_takes_the_keys_away() {
    let future = Keyring::new(key(1)).scope().run(|| async { panic!("in a handler") });
    assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| poll_once(future))).is_err());
    assert_has(&written().unwrap_err(), "no key");
}

#[test]
fn a_forgotten_scope_is_named_for_every_type_of_value() {
    #[derive(Serialize, Sensitive)]
    struct Name(#[encrypt(at_rest, label = "name")] String);

    let request = Context::new().keyring(Keyring::new(key(1)));
    KeyScope::current().checked_against(&request).run_sync(|| {
        assert_has(&written().unwrap_err(), "`keyring.scope()`");
        for length in [3, 3_000] {
            let error = serde_json::to_string(&Stored(Name("a".repeat(length)))).unwrap_err();
            assert_has(&error.to_string(), "`keyring.scope()`");
        }
    });
}

#[test]
fn a_keyring_that_was_loaded_twice_agrees_with_itself() {
    let (keys, request) = (Keyring::new(key(1)), Context::new().keyring(Keyring::new(key(1))));
    assert_eq!(keys.scope().checked_against(&request).run_sync(written), expected(&keys, ""));

    let writes_with_another = Keyring::new(key(2)).with_old_key(key(1)).scope();
    let error = writes_with_another.checked_against(&request).run_sync(written).unwrap_err();
    assert_has(&error, "`keyring.scope()`");
}

#[test]
fn a_synchronous_scope_chooses_no_view() {
    #[derive(Serialize, Sensitive)]
    #[sensitive(explicit)]
    struct Row(Pin);

    let keys = Keyring::new(key(1));
    keys.scope().bind("acme").run_sync(|| {
        assert_has(&serde_json::to_string(&Row(Pin(7))).unwrap_err().to_string(), "Stored");
        assert_eq!(serde_json::to_string(&Stored(Row(Pin(7)))).ok(), expected(&keys, "acme").ok());
    });
    assert_has(&written().unwrap_err(), "no key");
}

#[tokio::test]
async fn the_current_scope_goes_along_to_a_task_and_a_thread() {
    let keys = Keyring::new(key(1));
    let (task, thread) = keys.scope().bind("acme").run_sync(|| {
        let scope = KeyScope::current();
        let task = tokio::spawn(scope.run(|| async { written() }));
        (task, tokio::task::spawn_blocking(move || scope.run_sync(written)))
    });
    assert_eq!(task.await.unwrap(), expected(&keys, "acme"));
    assert_eq!(thread.await.unwrap(), expected(&keys, "acme"));
}

#[test]
fn the_current_scope_borrows_nothing_from_where_it_is_run() {
    let (keys, other) = (Keyring::new(key(1)), Keyring::new(key(2)).scope().bind("other"));
    let (keyless, unbound) = (KeyScope::current(), keys.scope().run_sync(KeyScope::current));
    assert_has(&other.run_sync(|| keyless.run_sync(written)).unwrap_err(), "no key");
    assert_eq!(other.run_sync(|| unbound.run_sync(written)), expected(&keys, ""));
}

#[tokio::test]
async fn the_tasks_of_a_local_set_inside_a_scope_are_outside_it() {
    let (acme, globex) = (Keyring::new(key(1)), Keyring::new(key(2)));
    let tasks = tokio::task::LocalSet::new();
    let bare = tasks.spawn_local(async { written() });
    let own_scope = globex.scope();
    let scoped = tasks.spawn_local(async move { own_scope.run_sync(written) });
    let all = async { [bare.await.unwrap(), scoped.await.unwrap(), written()] };

    let [bare, scoped, ours] = acme.scope().bind("acme").run(|| tasks.run_until(all)).await;
    assert_has(&bare.unwrap_err(), "no key");
    assert_eq!(scoped, expected(&globex, ""));
    assert_eq!(ours, expected(&acme, "acme"));
}

#[test]
fn block_on_inside_a_scope_gives_the_keys_to_its_own_future_alone() {
    let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
    let (keys, other) = (Keyring::new(key(1)), runtime.spawn(async { written() }));
    let both = async { (other.await.unwrap(), written()) };

    let (other, ours) = keys.scope().run_sync(|| runtime.block_on(both));
    assert_has(&other.unwrap_err(), "no key");
    assert_eq!(ours, expected(&keys, ""));
}
