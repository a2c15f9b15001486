//! Runs `sensitive` as a process.

mod check;
mod counting_tokens;
mod documents;
mod folders;
mod harness;
mod large_files;
mod logs;
#[cfg(unix)]
mod replacing_files;
mod rotation;
mod saved_forms;
mod single_tokens;
mod streaming;
mod tables;
mod usage;
