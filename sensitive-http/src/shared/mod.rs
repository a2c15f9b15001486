//! What more than one layer uses. Nothing here imports from a layer.

pub(crate) mod config_error;
pub(crate) mod message;
pub(crate) mod middleware;
pub(crate) mod problem;
pub(crate) mod routes;
pub(crate) mod typed_bodies;
