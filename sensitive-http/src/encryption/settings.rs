//! The finished configuration that all of a layer's services share.

use std::fmt;
use std::time::Duration;

use axum::response::Response;
use http::request::Parts;

use super::freshness::Freshness;
use super::keys::KeySet;
use super::protect::Protect;
use crate::shared::problem::Problem;
use crate::shared::routes::Routes;

pub(super) type Predicate = Box<dyn Fn(&Parts) -> bool + Send + Sync>;
pub(super) type ErrorHook = Box<dyn Fn(Problem) -> Response + Send + Sync>;

pub(super) struct Settings {
    pub keys: KeySet,
    pub routes: Routes<Option<Protect>>,
    pub enabled: bool,
    pub tolerant: bool,
    pub pass_preflights: bool,
    pub required: Predicate,
    pub on_error: ErrorHook,
    pub freshness: Freshness,
    pub body_limit: usize,
    pub response_timeout: Duration,
}

impl fmt::Debug for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Settings")
            .field("keys", &self.keys)
            .field("enabled", &self.enabled)
            .field("tolerant", &self.tolerant)
            .field("pass_preflights", &self.pass_preflights)
            .field("window", &self.freshness.window)
            .field("body_limit", &self.body_limit)
            .finish_non_exhaustive()
    }
}
