//! The examples, run as the programs that they are.

mod programs;
mod rotation;
mod running_service;
mod service;
mod sqlite;
mod tenant_keys;
