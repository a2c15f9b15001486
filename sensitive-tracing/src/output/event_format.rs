//! The user's event formatter, with `masked(&v)` nested in JSON.

use std::fmt;

use tracing_core::{Event, Subscriber};
use tracing_subscriber::fmt::format::Writer;
use tracing_subscriber::fmt::{FmtContext, FormatEvent, FormatFields};
use tracing_subscriber::registry::LookupSpan;

use super::line::Line;
use super::{FieldFormat, nested, thread_exit};

pub struct EventFormat<E>(pub(crate) E);

impl<S, N, E> FormatEvent<S, FieldFormat<N, S>> for EventFormat<E>
where
    S: Subscriber + for<'a> LookupSpan<'a>,
    N: for<'w> FormatFields<'w> + 'static,
    E: FormatEvent<S, FieldFormat<N, S>>,
{
    fn format_event(
        &self,
        context: &FmtContext<'_, S, FieldFormat<N, S>>,
        mut writer: Writer<'_>,
        event: &Event<'_>,
    ) -> fmt::Result {
        thread_exit::watch_buffer();
        thread_exit::watch_registry(|| context.current_span());
        let nests = nested::is_needed::<N>();
        // A `Writer` that we make cannot be told of colours.
        let is_plain = !writer.has_ansi_escapes() && writer.sanitizes_ansi_escapes();
        if !(nests || (nested::is_json::<N>() && is_plain)) {
            return self.0.format_event(context, writer, event);
        }
        let mut line = Line::new();
        self.0.format_event(context, Writer::new(&mut line), event)?;
        if nests {
            nested::write_line(event, line.as_str(), &mut writer)
        } else {
            writer.write_str(line.as_str())
        }
    }
}
