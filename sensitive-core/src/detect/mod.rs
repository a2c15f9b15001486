//! Finds values in text by their own shape.
