//! The words of a rule, which options each takes, and their limits.
