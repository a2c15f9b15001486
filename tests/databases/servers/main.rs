//! The tests that need PostgreSQL, Redis or OpenBao. Run them with `.ci/interop.d/databases`.

#[path = "../common/mod.rs"]
mod common;

mod checked_queries;
mod columns;
mod examples;
mod postgres_types;
mod redis_stores;

fn setting(name: &str) -> String {
    std::env::var(name).unwrap_or_else(|_| panic!("{name} is set by `.ci/interop.d/databases`"))
}

/// For tests that make only temporary tables.
fn shared_database() -> String {
    setting("POSTGRES_URL") + "/postgres"
}
