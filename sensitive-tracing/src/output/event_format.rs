//! The user's event formatter, with `masked(&v)` nested in JSON.

use std::any::type_name;
use std::fmt;

use tracing_core::{Event, Subscriber};
use tracing_subscriber::fmt::format::{Format, Json, Writer};
use tracing_subscriber::fmt::{FmtContext, FormatEvent, FormatFields};
use tracing_subscriber::registry::LookupSpan;

use super::line::Line;
use super::{FieldFormat, nested, thread_exit};
use crate::fields::Shown;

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
        let format = |line: &mut Line| self.0.format_event(context, Writer::new(line), event);
        let start = if nests {
            format_nested(&mut line, event, is_stock_json::<E>(), format)?
        } else {
            format(&mut line).map(|()| 0)?
        };
        writer.write_str(&line.0[start..])
    }
}

/// Gives the offset in `line` at which the finished line starts.
///
/// Escaping JSON only to take the escapes out again is slow, so the stock formatter is given a
/// stand-in. Any other may do more with a value than print it, and is given the value.
fn format_nested(
    line: &mut Line,
    event: &Event<'_>,
    is_stock: bool,
    format: impl Fn(&mut Line) -> fmt::Result,
) -> Result<usize, fmt::Error> {
    let mut shown = if is_stock { Shown::StandIn } else { Shown::Whole };
    loop {
        shown.during(|| format(line))?;
        let start = line.0.len();
        if nested::append_line(&mut line.0, event, shown) || shown == Shown::Whole {
            return Ok(start);
        }
        // A name with an escape in it is not found, and its value must not be lost.
        line.0.clear();
        shown = Shown::Whole;
    }
}

/// Whether `E` is `Format<Json, _>`, with any timer. Only its name can tell, and a miss is harmless.
fn is_stock_json<E>() -> bool {
    let stock = type_name::<Format<Json, ()>>().strip_suffix(", ()>");
    stock.is_some_and(|stock| type_name::<E>().starts_with(stock))
}

#[cfg(test)]
mod tests {
    use tracing_subscriber::fmt::format::Full;
    use tracing_subscriber::fmt::time::Uptime;

    use super::*;

    #[test]
    fn the_stock_json_formatter_is_known_with_any_timer() {
        assert!(is_stock_json::<Format<Json>>() && is_stock_json::<Format<Json, Uptime>>());
        assert!(!is_stock_json::<Format<Full>>() && !is_stock_json::<Box<Format<Json>>>());
    }
}
