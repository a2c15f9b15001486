//! `sensitive-tracing` beside the libraries that services use with it.

#[path = "../../sensitive-tracing/tests/logs/capture.rs"]
#[allow(dead_code)]
mod capture;
mod validator_errors;
