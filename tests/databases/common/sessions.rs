//! A user in a session of tower-sessions, between two requests.

use axum::Router;
use axum::body::Body;
use axum::http::{Request, header};
use axum::routing::get;
use sensitive_core::{Deserialize, Sensitive, Serialize};
use serde::de::DeserializeOwned;
use tokio::sync::mpsc;
use tower::ServiceExt;
use tower_sessions::{Session, SessionManagerLayer, SessionStore};

use super::person::{SSN, Ssn};
use super::table::Outcome;
use super::{keyed, shown};

#[derive(Serialize, Deserialize, Sensitive, Clone, PartialEq)]
#[sensitive(debug)]
pub struct User {
    #[obfuscate(label = "user.id")]
    pub id: u64,
    #[sensitive(phone)]
    pub phone: String,
    pub ssn: Ssn,
}

pub fn user() -> User {
    User { id: 23, phone: "555-0123".into(), ssn: Ssn(SSN.into()) }
}

/// One request inserts `value`, and the next gets it as an `R`. Also gives the session's id.
pub async fn across_requests<R: DeserializeOwned + Send + 'static>(
    store: impl SessionStore + Clone,
    value: impl Serialize + Clone + Send + Sync + 'static,
) -> Outcome<(R, String)> {
    let (found, mut reads) = mpsc::unbounded_channel();
    let (failed, mut failures) = mpsc::unbounded_channel();
    let log_in = async move |session: Session| {
        if let Err(error) = session.insert("user", value).await {
            failed.send(shown(error)).unwrap();
        }
    };
    let read = async move |session: Session| {
        let user = session.get::<R>("user").await.map_err(shown);
        found.send(user.map(|user| (user.unwrap(), session.id().unwrap().to_string()))).unwrap();
    };
    let app =
        Router::new().route("/", get(read).post(log_in)).layer(SessionManagerLayer::new(store));

    let request = Request::post("/").body(Body::empty()).unwrap();
    let response = keyed(app.clone().oneshot(request)).await.unwrap();
    if let Ok(failure) = failures.try_recv() {
        return Err(failure);
    }
    let cookie =
        response.headers()[header::SET_COOKIE].to_str().unwrap().split(';').next().unwrap();
    let request = Request::get("/").header(header::COOKIE, cookie).body(Body::empty()).unwrap();
    keyed(app.oneshot(request)).await.unwrap();
    reads.try_recv().unwrap()
}
