//! The user's field formatter, under a type of its own.
//!
//! Stock layers share a span's formatted fields with every layer whose field formatter has the same
//! type. Under the user's type, a masked layer would print what a clear layer beside it had kept.

use std::fmt;
use std::marker::PhantomData;

use tracing_core::span::Record;
use tracing_subscriber::field::RecordFields;
use tracing_subscriber::fmt::format::Writer;
use tracing_subscriber::fmt::{FormatFields, FormattedFields};

use super::nested::Nested;

/// `S` is what the layer stands on, which tells it from other masked layers.
pub struct FieldFormat<N, S>(N, PhantomData<fn(S)>);

impl<N, S> FieldFormat<N, S> {
    pub(crate) fn new(inner: N) -> Self {
        Self(inner, PhantomData)
    }
}

impl<'w, N, S> FormatFields<'w> for FieldFormat<N, S>
where
    N: for<'any> FormatFields<'any> + 'static,
{
    fn format_fields<R: RecordFields>(&self, mut writer: Writer<'w>, fields: R) -> fmt::Result {
        let Some(nested) = Nested::among::<N>(&fields) else {
            return self.0.format_fields(writer, fields);
        };
        let mut object = String::new();
        self.0.format_fields(Writer::new(&mut object), &fields)?;
        nested.put_into_object(&mut object);
        writer.write_str(&object)
    }

    fn add_fields(&self, kept: &'w mut FormattedFields<Self>, added: &Record<'_>) -> fmt::Result {
        let mut joined = FormattedFields::<N>::new(kept.fields.clone());
        self.0.add_fields(&mut joined, added)?;
        let mut joined = joined.fields;
        if let Some(nested) = Nested::among::<N>(added) {
            nested.put_into_object(&mut joined);
        }

        // A `FormattedFields` that we make cannot be told of colours. So if the formatter only
        // appended the fields, they are written again through the one that knows.
        let writer = kept.as_writer();
        if writer.has_ansi_escapes() || !writer.sanitizes_ansi_escapes() {
            let mut plain = String::new();
            self.0.format_fields(Writer::new(&mut plain), added)?;
            if let Some(before) = joined.strip_suffix(&plain) {
                before.clone_into(&mut kept.fields);
                return self.0.format_fields(kept.as_writer(), added);
            }
        }
        kept.fields = joined;
        Ok(())
    }
}
