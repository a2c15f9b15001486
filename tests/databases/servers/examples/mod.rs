//! The examples, run as the programs that they are.

mod programs;
mod sqlite;
mod tenant_keys;
