//! PostgreSQL's text for an array, such as `{a,"b c",NULL}`.

use std::iter::Peekable;
use std::str::Chars;

use super::Spelling;

/// PostgreSQL's own limit.
const MAX_DIMENSIONS: usize = 6;

pub(super) enum Array {
    Null,
    Element(String),
    List(Vec<Self>),
}

type Input<'a> = Peekable<Chars<'a>>;

impl Array {
    /// An array that does not begin at 1 is printed behind its bounds, and is not taken.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let mut input = text.chars().peekable();
        list(&mut input, 1).filter(|_| input.next().is_none())
    }

    /// `None` unless the spelling applies to every element.
    pub(super) fn to_json(&self, spell: Spelling) -> Option<String> {
        match self {
            Self::Null => Some("null".into()),
            Self::Element(text) => spell(text),
            Self::List(items) => {
                let items: Option<Vec<_>> = items.iter().map(|item| item.to_json(spell)).collect();
                Some(format!("[{}]", items?.join(",")))
            }
        }
    }
}

fn list(input: &mut Input<'_>, dimension: usize) -> Option<Array> {
    input.next_if_eq(&'{').filter(|_| dimension <= MAX_DIMENSIONS)?;
    let mut items = Vec::new();
    while input.next_if_eq(&'}').is_none() {
        if !items.is_empty() {
            input.next_if_eq(&',')?;
        }
        items.push(match input.peek()? {
            '{' => list(input, dimension + 1)?,
            '"' => quoted(input)?,
            _ => bare(input)?,
        });
    }
    Some(Array::List(items))
}

fn quoted(input: &mut Input<'_>) -> Option<Array> {
    input.next();
    let mut text = String::new();
    loop {
        match input.next()? {
            '"' => return Some(Array::Element(text)),
            '\\' => text.push(input.next()?),
            other => text.push(other),
        }
    }
}

/// PostgreSQL quotes an element that is empty, or holds any of these characters.
fn bare(input: &mut Input<'_>) -> Option<Array> {
    let is_bare = |c: &char| !"{},\"\\".contains(*c) && !c.is_ascii_whitespace();
    let text: String = std::iter::from_fn(|| input.next_if(is_bare)).collect();
    match text.as_str() {
        "" => None,
        "NULL" => Some(Array::Null),
        _ => Some(Array::Element(text)),
    }
}
