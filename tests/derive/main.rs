//! The derives, on every kind of type and beside other macros.

#[path = "../common/mod.rs"]
mod common;

mod neighbours;
mod shapes;
mod traps;
