//! The user's event formatter, with `masked(&v)` nested in JSON.

use std::any::TypeId;
use std::fmt;

use tracing_core::{Event, Subscriber};
use tracing_subscriber::fmt::format::{Format, Json, Writer};
use tracing_subscriber::fmt::{FmtContext, FormatEvent, FormatFields};
use tracing_subscriber::registry::LookupSpan;

use super::nested::Nested;
use super::{FieldFormat, thread_exit};
use crate::fields::{Fields, Value};

const STAND_IN: &str = "\x7f";
const USUAL_LINE: usize = 512;

pub struct EventFormat<E>(pub(crate) E);

impl<S, N, E> FormatEvent<S, FieldFormat<N, S>> for EventFormat<E>
where
    S: Subscriber + for<'a> LookupSpan<'a>,
    N: for<'w> FormatFields<'w> + 'static,
    E: FormatEvent<S, FieldFormat<N, S>> + 'static,
{
    fn format_event(
        &self,
        context: &FmtContext<'_, S, FieldFormat<N, S>>,
        mut writer: Writer<'_>,
        event: &Event<'_>,
    ) -> fmt::Result {
        thread_exit::watch_buffer();
        thread_exit::watch_registry(|| context.current_span());
        let Some(nested) = Nested::among::<N>(event) else {
            return self.0.format_event(context, writer, event);
        };
        let mut line = String::with_capacity(USUAL_LINE);
        let mut format =
            |event: &Event<'_>| self.0.format_event(context, Writer::new(&mut line), event);
        if is_stock_json::<E>() {
            with_stand_ins(event).as_event(event, format)?;
        } else {
            format(event)?;
        }
        nested.put_into_line(&mut line, is_stock_json::<E>().then_some(STAND_IN));
        writer.write_str(&line)
    }
}

/// Escaping JSON only to take the escapes out again is slow, so the stock formatter is given a
/// stand-in. Any other may do more with a value than print it, and is given the value.
fn with_stand_ins(event: &Event<'_>) -> Fields {
    let mut fields = Fields::of(event);
    for (_, value) in fields.0.iter_mut().filter(|(_, value)| matches!(value, Value::Json(_))) {
        *value = Value::Str(STAND_IN.to_owned());
    }
    fields
}

fn is_stock_json<E: 'static>() -> bool {
    [TypeId::of::<Format<Json>>(), TypeId::of::<Format<Json, ()>>()].contains(&TypeId::of::<E>())
}
