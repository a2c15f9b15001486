//! Names as a user writes them, with or without quotes.

/// A table's name, which a dot outside quotes divides from its schema's.
pub(crate) struct TableName {
    pub schema: Option<String>,
    pub table: String,
}

const QUOTES: [char; 2] = ['"', '`'];

impl TableName {
    pub fn parse(written: &str) -> Self {
        let mut open = None;
        let dot = written.find(|character| {
            if open == Some(character) {
                open = None;
            } else if open.is_none() && QUOTES.contains(&character) {
                open = Some(character);
            }
            open.is_none() && character == '.'
        });
        Self {
            schema: dot.map(|dot| unquoted(&written[..dot])),
            table: unquoted(&written[dot.map_or(0, |dot| dot + 1)..]),
        }
    }

    pub fn quoted(&self, quote: char) -> String {
        let parts = self.schema.iter().chain([&self.table]);
        parts.map(|part| quoted(part, quote)).collect::<Vec<_>>().join(".")
    }
}

pub(crate) fn unquoted(written: &str) -> String {
    let inside = |quote: char| {
        let inside = written.strip_prefix(quote)?.strip_suffix(quote)?;
        Some(inside.replace(&format!("{quote}{quote}"), &quote.to_string()))
    };
    QUOTES.into_iter().find_map(inside).unwrap_or_else(|| written.into())
}

pub(crate) fn quoted(name: &str, quote: char) -> String {
    format!("{quote}{}{quote}", name.replace(quote, &format!("{quote}{quote}")))
}
