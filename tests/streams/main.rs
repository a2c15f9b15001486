//! Mixed logs, tables and other streams.
