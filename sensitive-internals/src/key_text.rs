//! Reads keys as shells and editors save them.
