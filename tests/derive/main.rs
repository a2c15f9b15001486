//! The derives, on every kind of type and beside other macros.

#[path = "../common/mod.rs"]
mod common;

mod facade;
mod neighbours;
mod nested;
mod shapes;
mod traps;
