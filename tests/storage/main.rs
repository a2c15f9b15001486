//! Values that go to a database, a cache or a session and come back.

#[path = "../common/mod.rs"]
mod common;

mod at_rest;
mod blind_index;
mod cell_states;
mod client_errors;
mod explicit;
mod indexed_cells;
mod old_plaintext;
mod read_back;
mod wrapped_keys;
mod wrappers;
