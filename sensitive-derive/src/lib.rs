//! Masks and encrypts annotated fields in every serde format.
