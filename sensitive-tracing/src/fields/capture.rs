//! Copies fields in.

use std::error::Error;
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

use tracing_core::field::{Field, Visit};
use tracing_subscriber::field::RecordFields;

use super::print::{MAX_LENGTH, TOO_LARGE, UNPRINTABLE, print};
use super::{Fields, Scalar, Value};

/// An error can be its own source.
const MAX_CHAIN: usize = 128;

const USUAL_FIELDS: usize = 8;

impl Fields {
    pub(crate) fn of(source: &impl RecordFields) -> Self {
        let mut fields = Self(Vec::with_capacity(USUAL_FIELDS));
        source.record(&mut fields);
        fields
    }

    fn push(&mut self, field: &Field, value: Value) {
        self.0.push((field.clone(), value));
    }
}

impl Visit for Fields {
    fn record_bool(&mut self, field: &Field, value: bool) {
        self.push(field, Value::Scalar(Scalar::Bool(value)));
    }

    fn record_i64(&mut self, field: &Field, value: i64) {
        self.push(field, Value::Scalar(Scalar::I64(value)));
    }

    fn record_u64(&mut self, field: &Field, value: u64) {
        self.push(field, Value::Scalar(Scalar::U64(value)));
    }

    fn record_i128(&mut self, field: &Field, value: i128) {
        self.push(field, Value::Scalar(Scalar::I128(value)));
    }

    fn record_u128(&mut self, field: &Field, value: u128) {
        self.push(field, Value::Scalar(Scalar::U128(value)));
    }

    fn record_f64(&mut self, field: &Field, value: f64) {
        self.push(field, Value::Scalar(Scalar::F64(value)));
    }

    fn record_str(&mut self, field: &Field, value: &str) {
        let text = if value.len() > MAX_LENGTH { TOO_LARGE } else { value };
        self.push(field, Value::Str(text.to_owned()));
    }

    fn record_bytes(&mut self, field: &Field, value: &[u8]) {
        if value.len() > MAX_LENGTH {
            self.record_str(field, TOO_LARGE);
        } else {
            self.push(field, Value::Bytes(value.to_vec()));
        }
    }

    fn record_error(&mut self, field: &Field, error: &(dyn Error + 'static)) {
        let (mut chain, mut next) = (Vec::new(), Some(error));
        while let Some(error) = next {
            chain.push(print(&format_args!("{error}")).text);
            next = match catch_unwind(AssertUnwindSafe(|| error.source())) {
                Ok(source) if source.is_none() || chain.len() < MAX_CHAIN => source,
                cut => {
                    chain.push(if cut.is_ok() { TOO_LARGE } else { UNPRINTABLE }.to_owned());
                    None
                }
            };
        }
        self.push(field, Value::Error(chain));
    }

    fn record_debug(&mut self, field: &Field, value: &dyn Debug) {
        let printed = print(value);
        // A message stays a string, even if `masked(&v)` is all of it.
        let is_json = printed.is_json && field.name() != "message";
        self.push(field, if is_json { Value::Json } else { Value::Printed }(printed.text));
    }
}
