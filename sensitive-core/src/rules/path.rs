//! The subset of JSONPath (RFC 9535) that rules use.

use std::cmp::Ordering;

use super::names;
use crate::error::{Error, ErrorKind};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Selector {
    Name(String),
    Index(usize),
    Any,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Step {
    /// Whether the step is `..`, and so applies at any depth.
    pub(crate) descends: bool,
    pub(crate) selector: Selector,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Path(pub(super) Vec<Step>);

const BLANK: [char; 4] = [' ', '\t', '\n', '\r'];

const STAR_HINT: &str = "`*` as a whole step; to match a part of a name, put it under `names`, as in `\"names\": { \"*password*\": \"redact\" }`";

/// Lists multiply, so a short text could otherwise stand for any number of paths.
const MAX_SPELLED_OUT: usize = 4096;

impl Path {
    /// The paths that `text` stands for: one for each choice from its lists.
    pub(crate) fn parse(text: &str) -> Result<Vec<Self>, Error> {
        let mut parser = Parser { rest: text };
        parser.paths().map_err(|expected| {
            let at = text[..text.len() - parser.rest.len()].chars().count() + 1;
            let is_at_star = parser.rest.starts_with('*')
                || text[..text.len() - parser.rest.len()].ends_with(".*");
            let expected =
                if is_at_star && text.trim_start().starts_with('$') { STAR_HINT } else { expected };
            Error::new(
                ErrorKind::BadRule,
                format!("bad path at character {at}: expected {expected}"),
            )
        })
    }

    pub(crate) fn without_case(mut self) -> Self {
        for step in &mut self.0 {
            if let Selector::Name(name) = &mut step.selector {
                *name = names::without_case(name).collect();
            }
        }
        self
    }

    pub(crate) fn names(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.0.iter().filter_map(|step| match &step.selector {
            Selector::Name(name) => Some(name.as_str()),
            _ => None,
        })
    }

    pub(crate) fn last(&self) -> Option<&Selector> {
        self.0.last().map(|step| &step.selector)
    }

    /// Orders paths from the least to the most exact. Steps are compared from the last: a name or
    /// index beats `*`, then `.` beats `..`, then the longer path wins. Names break a tie.
    pub(crate) fn exactness(&self, other: &Self) -> Ordering {
        let rank = |step: &Step| (step.selector != Selector::Any, !step.descends);
        let by_rank = self.0.iter().rev().map(rank).cmp(other.0.iter().rev().map(rank));
        by_rank.then_with(|| other.0.cmp(&self.0))
    }
}

/// On failure, what was expected where `rest` begins.
type Parsed<T> = Result<T, &'static str>;

struct Parser<'a> {
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn eat_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) =
            self.rest.split_at(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn skip_blanks(&mut self) {
        self.rest = self.rest.trim_start_matches(BLANK);
    }

    fn paths(&mut self) -> Parsed<Vec<Path>> {
        self.skip_blanks();
        if !self.eat("$") {
            return Err("`$`, as in `$.card` or `$..password`; a bare name goes under `names`");
        }
        let mut paths = vec![Path(Vec::new())];
        loop {
            self.skip_blanks();
            if self.rest.is_empty() {
                return Ok(paths);
            }
            let descends = self.eat("..");
            let choices = if self.eat("[") {
                self.list()?
            } else if descends || self.eat(".") {
                vec![self.shorthand()?]
            } else {
                return Err("`.` or `[`; write a name with other characters as `['user-name']`");
            };
            let count = paths.len();
            if count * choices.len() > MAX_SPELLED_OUT {
                return Err("lists that stand for at most 4,096 paths");
            }
            for _ in 1..choices.len() {
                paths.extend_from_within(..count);
            }
            for (at, path) in paths.iter_mut().enumerate() {
                path.0.push(Step { descends, selector: choices[at / count].clone() });
            }
        }
    }

    fn shorthand(&mut self) -> Parsed<Selector> {
        if self.eat("*") {
            return Ok(Selector::Any);
        }
        // The RFC allows any non-ASCII character, but a pasted no-break space would never match.
        let in_name =
            |c: char| c == '_' || c.is_ascii_alphanumeric() || !(c.is_ascii() || is_invisible(c));
        if !self.rest.starts_with(|c: char| in_name(c) && !c.is_ascii_digit()) {
            return Err("a name or `*`; write an index as `[0]` and any other name as `['name']`");
        }
        Ok(Selector::Name(self.eat_while(in_name).to_owned()))
    }

    fn list(&mut self) -> Parsed<Vec<Selector>> {
        let mut choices = vec![self.bracketed()?];
        while self.eat(",") {
            choices.push(self.bracketed()?);
        }
        if self.eat("]") { Ok(choices) } else { Err("`]` or `,`; slices are not supported") }
    }

    fn bracketed(&mut self) -> Parsed<Selector> {
        self.skip_blanks();
        let selector = if self.eat("*") {
            Selector::Any
        } else if self.eat("'") {
            Selector::Name(self.quoted('\'')?)
        } else if self.eat("\"") {
            Selector::Name(self.quoted('"')?)
        } else if self.eat("0") {
            Selector::Index(0)
        } else {
            let index = self.eat_while(|c| c.is_ascii_digit()).parse();
            Selector::Index(index.map_err(
                |_| "a quoted name, an index from 0 up or `*`; filters are not supported",
            )?)
        };
        self.skip_blanks();
        Ok(selector)
    }

    /// The escapes are JSON's, with `\'` inside single quotes.
    fn quoted(&mut self, quote: char) -> Parsed<String> {
        let mut json = String::from('"');
        let mut chars = self.rest.chars();
        loop {
            match chars.next().ok_or("a closing quote")? {
                c if c == quote => break,
                '"' => json.push_str("\\\""),
                '\\' => match chars.next().ok_or("a closing quote")? {
                    '\'' => json.push('\''),
                    escaped => json.extend(['\\', escaped]),
                },
                c => json.push(c),
            }
        }
        json.push('"');
        let name = serde_json::from_str(&json)
            .map_err(|_| "a name with valid escapes and no control character")?;
        self.rest = chars.as_str();
        Ok(name)
    }
}

fn is_invisible(c: char) -> bool {
    c.is_whitespace() || c.is_control() || matches!(c, '\u{200b}' | '\u{feff}')
}
