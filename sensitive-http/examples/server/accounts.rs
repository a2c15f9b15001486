//! The handlers. None of them encrypts, decrypts or masks anything.

use std::sync::Arc;

use axum::body::Bytes;
use axum::extract::State;
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::{get, post};
use axum::{Extension, Router};
use http::header::{CONTENT_TYPE, ETAG, IF_NONE_MATCH};
use http::{HeaderMap, StatusCode};
use sensitive_core::{Deserialize, Sensitive, Serialize};
use sensitive_http::{SensitiveJson, SensitivePath, SensitiveQuery};
use tokio::sync::Mutex;

use crate::auth::{Caller, SUPPORT};

#[derive(Clone, Serialize, Sensitive)]
struct Account {
    #[encrypt(deterministic, label = "account.id")]
    id: u64,
    #[sensitive(name, log_only)]
    name: String,
    #[sensitive(card, reveal = [SUPPORT])]
    card: &'static str,
    #[encrypt]
    balance: u64,
    #[serde(skip)]
    tenant: &'static str,
    #[serde(skip)]
    version: u32,
}

#[derive(Deserialize, Sensitive)]
struct AccountPath {
    #[encrypt(deterministic, label = "account.id")]
    id: u64,
}

#[derive(Deserialize)]
struct Filter {
    name: Option<String>,
}

#[derive(Serialize, Deserialize, Sensitive)]
struct Holder {
    #[sensitive(name, log_only)]
    name: String,
}

type Accounts = State<Arc<Mutex<Vec<Account>>>>;

pub fn routes() -> Router {
    let accounts = [
        (1, "acme", "Maria Example", "4111 1111 1111 1111", 1200),
        (2, "acme", "José O'Example", "5555 5555 5555 4444", 35),
        (3, "globex", "Wei Example", "4242 4242 4242 4242", 980),
    ]
    .map(|(id, tenant, name, card, balance)| Account {
        id,
        name: name.into(),
        card,
        balance,
        tenant,
        version: 1,
    });
    Router::new()
        .route("/accounts", get(list).post(open))
        .route("/accounts/{id}", get(show).put(rename))
        .route("/accounts/{id}/statement", get(statement))
        .route("/echo", post(echo))
        .route("/feedback", post(echo))
        .with_state(Arc::new(Mutex::new(accounts.to_vec())))
}

fn find(accounts: &mut [Account], caller: Caller, id: u64) -> Result<&mut Account, StatusCode> {
    accounts
        .iter_mut()
        .find(|account| account.id == id && account.tenant == caller.tenant)
        .ok_or(StatusCode::NOT_FOUND)
}

async fn list(
    accounts: Accounts,
    Extension(caller): Extension<Caller>,
    SensitiveQuery(filter): SensitiveQuery<Filter>,
) -> SensitiveJson<Vec<Account>> {
    let wanted = |account: &&Account| {
        account.tenant == caller.tenant && filter.name.iter().all(|name| *name == account.name)
    };
    SensitiveJson(accounts.lock().await.iter().filter(wanted).cloned().collect())
}

async fn open(
    accounts: Accounts,
    Extension(caller): Extension<Caller>,
    SensitiveJson(Holder { name }): SensitiveJson<Holder>,
) -> Redirect {
    let mut accounts = accounts.lock().await;
    let (id, card) = (accounts.len() as u64 + 1, "4000 0566 5566 5556");
    accounts.push(Account { id, name, card, balance: 0, tenant: caller.tenant, version: 1 });
    Redirect::to("/api/accounts")
}

async fn show(
    accounts: Accounts,
    Extension(caller): Extension<Caller>,
    SensitivePath(path): SensitivePath<AccountPath>,
    headers: HeaderMap,
) -> Result<Response, StatusCode> {
    let account = find(&mut accounts.lock().await, caller, path.id)?.clone();
    // What a caller sees depends on who they are, so the tag does too.
    let etag = format!("\"{}-{}\"", account.version, caller.is_support);
    if headers.get(IF_NONE_MATCH).is_some_and(|cached| cached == &etag) {
        return Ok((StatusCode::NOT_MODIFIED, [(ETAG, etag)]).into_response());
    }
    Ok(([(ETAG, etag)], SensitiveJson(account)).into_response())
}

async fn rename(
    accounts: Accounts,
    Extension(caller): Extension<Caller>,
    SensitivePath(path): SensitivePath<AccountPath>,
    SensitiveJson(change): SensitiveJson<Holder>,
) -> Result<StatusCode, StatusCode> {
    let mut accounts = accounts.lock().await;
    let account = find(&mut accounts, caller, path.id)?;
    (account.name, account.version) = (change.name, account.version + 1);
    Ok(StatusCode::NO_CONTENT)
}

/// A binary download.
async fn statement(
    accounts: Accounts,
    Extension(caller): Extension<Caller>,
    SensitivePath(path): SensitivePath<AccountPath>,
) -> Result<Vec<u8>, StatusCode> {
    find(&mut accounts.lock().await, caller, path.id).map(|_| (0..=u8::MAX).collect())
}

async fn echo(headers: HeaderMap, body: Bytes) -> impl IntoResponse {
    (headers.get(CONTENT_TYPE).map(|content_type| [(CONTENT_TYPE, content_type.clone())]), body)
}
