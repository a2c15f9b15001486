//! A timestamp as databases print it, such as `2020-01-02 03:04:05.6+00`, and as Rust's crates do.

/// The parts of the text. Whether they are in range is for the type that reads them to say.
#[derive(Clone, Copy)]
pub(super) struct Timestamp<'a> {
    date: &'a str,
    clock: &'a str,
    /// The digits after the point, without zeros at their end.
    fraction: &'a str,
    /// `+HH`, `+HH:MM` or `+HH:MM:SS`.
    offset: Option<&'a str>,
}

const UTC: &str = "+00";

/// Whether `text` is `shape` with any digit for each `0`.
fn has_shape(text: &str, shape: &str) -> bool {
    let fits =
        |(byte, wanted): (u8, u8)| byte == wanted || (wanted == b'0' && byte.is_ascii_digit());
    text.len() == shape.len() && text.bytes().zip(shape.bytes()).all(fits)
}

fn take<'a>(text: &'a str, shape: &str) -> Option<(&'a str, &'a str)> {
    text.split_at_checked(shape.len()).filter(|(head, _)| has_shape(head, shape))
}

impl<'a> Timestamp<'a> {
    pub(super) fn parse(text: &'a str) -> Option<Self> {
        let (date, rest) = take(text, "0000-00-00")?;
        let (clock, rest) = take(rest.strip_prefix([' ', 'T'])?, "00:00:00")?;
        let (fraction, rest) = match rest.strip_prefix('.') {
            Some(rest) => rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count()),
            None => ("", rest),
        };
        let offset = match rest.trim_start_matches(' ') {
            "" => None,
            "Z" => Some(UTC),
            offset => {
                let digits = offset.strip_prefix(['+', '-'])?;
                let shapes = ["00", "00:00", "00:00:00"];
                Some(shapes.iter().any(|shape| has_shape(digits, shape)).then_some(offset)?)
            }
        };
        Some(Self { date, clock, fraction: fraction.trim_end_matches('0'), offset })
    }

    /// MariaDB and SQLite print no offset, and the database libraries read their times as UTC.
    pub(super) fn in_utc(self) -> Self {
        Self { offset: self.offset.or(Some(UTC)), ..self }
    }

    pub(super) fn rfc_3339(self) -> String {
        let Self { date, clock, fraction, offset } = self;
        let point = if fraction.is_empty() { "" } else { "." };
        let offset = offset.map(|offset| filled(offset, "+00:00")).unwrap_or_default();
        format!("{date}T{clock}{point}{fraction}{offset}")
    }

    /// The `time` crate's own spelling.
    pub(super) fn spaced(self) -> String {
        let Self { date, clock, fraction, offset } = self;
        let offset = offset.map(|offset| format!(" {}", filled(offset, "+00:00:00")));
        format!("{date} {clock}.{}{}", filled(fraction, "0"), offset.unwrap_or_default())
    }

    /// A type may move a time to another offset, but must not drop the offset or a part of a second.
    pub(super) fn is_kept_by(self, written: Self) -> bool {
        let is_utc =
            self.offset.is_none_or(|offset| offset[1..].trim_matches(['0', ':']).is_empty());
        self.fraction == written.fraction && (is_utc || written.offset.is_some())
    }
}

/// `text`, made as long as `full` with the end of that.
fn filled(text: &str, full: &str) -> String {
    [text, full.get(text.len()..).unwrap_or_default()].concat()
}
