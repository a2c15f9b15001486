//! `<password>hunter2</password>`, also with the name in an attribute or in the element before.

use std::ops::Range;

use super::{is_in_name, leading_name};
use crate::logs::text::names::{Judge, Value};
use crate::rules::claim::Claim;
use crate::rules::pair::Role;
use crate::rules::shapes::{Form, Sample, start_of};

/// An opening tag.
pub(super) struct Tag<'a> {
    /// Without its namespace.
    pub(super) name: &'a str,
    attributes: &'a str,
    pub(super) end: usize,
}

impl<'a> Tag<'a> {
    pub(super) fn at(text: &'a str, start: usize) -> Option<Self> {
        let rest = text[start..].strip_prefix('<')?;
        let inside = &rest[..rest.find(['<', '>']).filter(|&end| rest[end..].starts_with('>'))?];
        let attributes = inside.trim_start_matches(|c| is_in_name(c) || c == ':');
        let name = inside[..inside.len() - attributes.len()].rsplit(':').next()?;
        let is_tag = !name.is_empty()
            && !inside.ends_with('/')
            && (attributes.is_empty() || attributes.starts_with(char::is_whitespace));
        is_tag.then_some(Self { name, attributes, end: start + inside.len() + 2 })
    }

    /// The value of its attribute `name` or `key`.
    fn named(&self) -> Option<&'a str> {
        self.attributes.split_ascii_whitespace().find_map(|attribute| {
            let (name, value) = attribute.split_once('=')?;
            (Role::of(name) == Some(Role::Name))
                .then(|| leading_name(value.trim_start_matches(['"', '\''])))
        })
    }
}

pub(super) fn find(text: &str, judge: &mut Judge<'_>) {
    let (mut hidden_to, mut paired) = (0, None);
    let (has_pairs, last_closing) = (judge.table.unknown_pair.is_some(), text.rfind("</"));
    for start in memchr::memchr_iter(b'<', text.as_bytes()) {
        let Some(tag) = (start >= hidden_to).then(|| Tag::at(text, start)).flatten() else {
            continue;
        };
        let mut claim = judge.claim(tag.name);
        if has_pairs {
            claim = claim.or_else(|| judge.claim(tag.named()?));
            match Role::of(tag.name) {
                Some(Role::Name) => paired = judge.claim(leading_name(&text[tag.end..])),
                // A property list has `<key>` and then `<string>`.
                role if role.is_some() || tag.name == "string" => claim = claim.or(paired.take()),
                _ => {}
            }
        }
        let Some(claim) = claim.filter(|_| judge.is_open(tag.end - 1)) else { continue };
        let end = if last_closing.is_some_and(|closing| closing >= tag.end) {
            hide_content(text, tag.end, claim, judge)
        } else {
            // The line was cut short. With a space, it is more likely `login <password> [options]`.
            let length = text[tag.end..]
                .find(|c: char| c.is_whitespace() || matches!(c, '<' | '"'))
                .unwrap_or(text.len() - tag.end);
            let is_cut = text[tag.end..].starts_with(char::is_alphanumeric);
            (is_cut && judge.hide(claim, text, bare(tag.end..tag.end + length)))
                .then_some(tag.end + length)
        };
        if let Some(end) = end {
            judge.settle(tag.end - 1);
            hidden_to = end;
        }
    }
}

fn bare(span: Range<usize>) -> Value {
    Value { span, form: Form::Bare }
}

/// The text of the element whose content starts at `start`.
fn content(text: &str, start: usize) -> Value {
    let rest = text[start..].trim_start();
    let (rest, closing) = rest.strip_prefix("<![CDATA[").map_or((rest, "</"), |data| (data, "]]>"));
    let start = text.len() - rest.len();
    bare(start..start + rest[..rest.find(closing).unwrap_or(rest.len())].trim_end().len())
}

fn has_children(text: &str, start: usize) -> bool {
    let rest = start_of(&text[start..]).trim_start();
    rest.strip_prefix('<').is_some_and(|tag| tag.starts_with(char::is_alphabetic))
}

/// Hides the text of an element, and of all inside it. Gives where that ends.
fn hide_content(text: &str, start: usize, claim: Claim, judge: &mut Judge<'_>) -> Option<usize> {
    if !has_children(text, start) {
        return judge
            .read_and_hide(claim, text, start, |text| Some(content(text, start)))
            .map(|span| span.end);
    }
    if !judge.table.upholds(claim, Sample::NESTED) {
        return None;
    }
    let (mut at, mut depth) = (start, 1);
    while depth > 0
        && let Some(next) = text[at..].find('<')
    {
        at += next;
        depth -= usize::from(text[at..].starts_with("</"));
        let Some(tag) = Tag::at(text, at) else {
            at += 1;
            continue;
        };
        (at, depth) = (tag.end, depth + 1);
        if !has_children(text, at) {
            let value = content(text, at);
            at = value.span.end;
            judge.hide(Claim { is_in_doubt: false, ..claim }, text, value);
        }
    }
    Some(at)
}
