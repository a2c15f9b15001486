//! What the real SDK hands to its transport under the manual's recipe.

use sentry_core::test::with_captured_envelopes_options;
use sentry_core::{ClientOptions, Hub, Level};
use serde_json::Value;
use tracing::field::Empty;
use tracing::{dispatcher, error, info, info_span};

use crate::capture::Failure;
use crate::recipes::sentry::{mask_messages, subscriber};

/// The JSON of each item, without the headers.
fn sent(work: impl FnOnce()) -> Vec<Value> {
    let options = ClientOptions::new().traces_sample_rate(1.0).before_send(mask_messages);
    let work = || {
        dispatcher::with_default(&subscriber(), work);
        Hub::current().client().unwrap().flush(None);
    };
    let mut items = Vec::new();
    for envelope in with_captured_envelopes_options(work, options) {
        let mut bytes = Vec::new();
        envelope.to_writer(&mut bytes).unwrap();
        let text = String::from_utf8(bytes).unwrap();
        assert!(!text.contains("hunter2") && !text.contains("ana@"), "{text}");
        items.extend(
            text.lines()
                .skip(2)
                .step_by(2)
                .map(|item| serde_json::from_str::<Value>(item).unwrap()),
        );
    }
    items
}

#[test]
fn errors_transactions_and_logs_are_masked() {
    let items = sent(|| {
        let span = info_span!("job", password = "hunter2", token = Empty, id = 7);
        span.record("token", "hunter2").in_scope(|| {
            info!(api_key = "hunter2", "welcome, ana@example.com");
            let error = Failure::chain(&["no mail to ana@example.com", "password=hunter2"]);
            error!(error = &*error, tags.to = "ana@example.com", "not sent");
        });
    });
    let [event, transaction, logs] = &items[..] else { panic!("{items:?}") };
    let (log, cause) = (&logs["items"][0], &event["exception"]["values"][0]);
    assert_eq!(log["body"], "welcome, a****@example.com");
    assert_eq!(log["attributes"]["api_key"]["value"], "****");
    assert_eq!([&cause["type"], &cause["value"]], ["Error", "password=****"]);
    assert_eq!(event["tags"]["to"], "a****@example.com");
    let data = &transaction["contexts"]["trace"]["data"];
    assert_eq!([&data["password"], &data["token"]], ["****", "****"]);
    assert_eq!(data["id"], 7);
}

#[test]
fn so_is_what_does_not_pass_through_tracing() {
    let items = sent(|| {
        sentry_core::capture_error(&*Failure::chain(&["no mail to ana@example.com"]));
        sentry_core::capture_message("retry with password=hunter2", Level::Warning);
    });
    assert_eq!(items[0]["exception"]["values"][0]["value"], "no mail to a****@example.com");
    assert_eq!(items[1]["message"], "retry with password=****");
}
