//! Rules for real logs: names, secrets inside text and mixed lines.
