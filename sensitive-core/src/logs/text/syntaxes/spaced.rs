//! Values of several words with no quotes, for the groups that have `spaces`.

use super::assignment::Assignment;
use super::is_in_name;
use crate::logs::text::names::is_connective;
use crate::rules::shapes::{MAX_SAMPLE, is_random, start_of};

/// A first word that is random and this long is a whole key.
const SHORTEST_KEY: usize = 12;

/// `1 April 1990`
const WORDS_IN_DATE: usize = 3;

/// Where the value ends, whose first word is `text[start..end]`.
pub(super) fn end(text: &str, assignment: &Assignment, start: usize, end: usize) -> usize {
    let first = &text[start..end];
    if !text[end..].starts_with([' ', ',']) || (first.len() >= SHORTEST_KEY && is_random(first)) {
        return end;
    }
    let before = text[..assignment.name.start].trim_end_matches([' ', '\t', '-']);
    // In `msg="password: two words"`, the quotes are the line's ends.
    let is_in_quotes = is_in_quotes(before);
    let ends: &[char] = if is_in_quotes { &['\r', '\n', '"'] } else { &['\r', '\n'] };
    let rest = start_of(&text[end..]).split(ends).next().unwrap_or("");
    let starts_line = before.is_empty() || before.ends_with(ends);
    // `a=b` is how logfmt and shells write, and there a space ends a value.
    let is_tight = start == assignment.name.end + 1;
    let is_word = first.bytes().all(|byte| byte.is_ascii_alphabetic());
    let length = if let Some(length) = up_to_semicolon(rest).filter(|_| !assignment.is_colon) {
        length
    } else if starts_line && (!is_tight || text[assignment.name.clone()].contains('.')) {
        words(rest, |word| !starts_field(word) && !word.starts_with(['#', '(']))
    } else if is_word && (starts_line || !is_tight || before.ends_with(';')) {
        words(rest, |word| !is_connective(word) && word.chars().all(char::is_alphanumeric))
    } else {
        0
    };
    end + length.max(rest_of_date(first, rest))
}

fn is_in_quotes(before: &str) -> bool {
    let line = before.bytes().rev().take(MAX_SAMPLE).take_while(|&byte| byte != b'\n');
    line.filter(|&byte| byte == b'"').count() % 2 == 1
}

/// The length of the words that `rest` starts with, as long as they are `wanted`.
fn words(rest: &str, wanted: impl Fn(&str) -> bool) -> usize {
    let taken = rest.split_inclusive(' ').take_while(|word| wanted(word.trim_end()));
    rest[..taken.map(str::len).sum()].trim_end_matches([' ', ',', ';']).len()
}

fn starts_field(word: &str) -> bool {
    let after_name = word.trim_start_matches(is_in_name);
    after_name.len() < word.len() && (after_name.starts_with('=') || after_name == ":")
}

/// In a connection string: `Password=two words;Encrypt=yes`.
fn up_to_semicolon(rest: &str) -> Option<usize> {
    let (value, after) = rest.split_once(';')?;
    let is_list = after.is_empty() || (after.contains('=') && !value.ends_with(' '));
    (is_list && !value.contains(['=', '"'])).then_some(value.len())
}

/// What follows the first word of `1 April 1990` or `April 1, 1990`, or else zero.
fn rest_of_date(first: &str, rest: &str) -> usize {
    let is_year =
        |word: &str| word.len() == 4 && word.starts_with(['1', '2']) && word.parse::<u16>().is_ok();
    let is_day = |word: &str| word.len() <= 4 && word.starts_with(|c: char| c.is_ascii_digit());
    let mut words = rest.splitn(WORDS_IN_DATE + 1, ' ').skip(1);
    match (words.next(), words.next().map(|word| word.trim_end_matches([',', '.', ';']))) {
        (Some(second), Some(year)) if is_year(year) && (is_day(first) || is_day(second)) => {
            rest.find(' ').unwrap_or(0) + second.len() + year.len() + 2
        }
        _ => 0,
    }
}
