use sensitive_core::{Context, Deserialize, Keyring, Sensitive, Serialize};

use crate::common::{assert_has, key, keys};

#[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
struct Record {
    #[sensitive]
    name: String,
    #[encrypt]
    balance: u32,
}

async fn serve(context: Context, keys: Keyring, name: &'static str) {
    for balance in 0..100 {
        let record = Record { name: "Maria".into(), balance };
        let applied = context.apply(&record);
        tokio::task::yield_now().await;
        let written = serde_json::to_value(&applied).unwrap();
        assert_eq!(written["name"], name);
        assert_eq!(
            keys.field("balance").decrypt(written["balance"].as_str().unwrap()),
            Ok(balance)
        );
        tokio::task::yield_now().await;
        assert_eq!(context.run(|| Record::deserialize(&written)).unwrap().balance, balance);
        assert!(Record::deserialize(&written).is_err(), "no key lingers on this thread");
    }
}

#[tokio::test(flavor = "multi_thread", worker_threads = 4)]
async fn tenants_at_once_never_see_each_others_keys_or_view() {
    let mut tasks = tokio::task::JoinSet::new();
    for _ in 0..8 {
        let (first, second) = (Keyring::new(key(1)), Keyring::new(key(2)));
        tasks.spawn(serve(Context::new().keyring(first.clone()), first, "****"));
        tasks.spawn(serve(Context::stored().keyring(second.clone()), second, "Maria"));
    }
    assert_eq!(tasks.join_all().await.len(), 16);
}

#[test]
fn a_token_opens_only_under_its_binding() {
    let tenant = |binding: &str| Context::stored().keyring(keys()).bind(binding);
    let record = Record { name: "Maria".into(), balance: 5 };
    let row = serde_json::to_value(tenant("a").apply(&record)).unwrap();

    assert_eq!(tenant("a").run(|| Record::deserialize(&row)).unwrap(), record);
    for other in ["b", "", "aa"] {
        assert_has(
            &tenant(other).run(|| Record::deserialize(&row)).unwrap_err().to_string(),
            "failed authentication",
        );
    }
}
