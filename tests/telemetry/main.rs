//! `sensitive-tracing` beside the libraries that services use with it.

#[path = "../../sensitive-tracing/tests/logs/capture.rs"]
#[allow(dead_code)]
mod capture;
#[path = "../cases/log_lines.rs"]
mod cases;
mod log_lines;
mod opentelemetry_export;
mod sentry_export;
mod validator_errors;

/// The manual's recipes, word for word.
mod recipes {
    pub mod opentelemetry;
    pub mod sentry;

    #[test]
    fn are_those_of_the_manual() {
        let page = include_str!("../../docs/reference/tracing.md").replace("\r\n", "\n");
        for recipe in [include_str!("recipes/opentelemetry.rs"), include_str!("recipes/sentry.rs")]
        {
            assert!(page.contains(&recipe.replace("\r\n", "\n")), "{recipe}");
        }
    }
}
