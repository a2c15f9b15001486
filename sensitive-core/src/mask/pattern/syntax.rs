//! What can be learnt from a regular expression without running it.

use regex_syntax::ast;
use regex_syntax::hir::{Capture, Hir, HirKind};

use super::Group;
use crate::error::{Error, ErrorKind};

pub(super) fn parse(regex: &str) -> Result<Hir, Error> {
    regex_syntax::parse(regex).map_err(|error| {
        let cause = match &error {
            regex_syntax::Error::Parse(error) if *error.kind() == ast::ErrorKind::UnsupportedLookAround => {
                "look-around is not supported; use `keep_front` and `keep_back`, or capture the part to hide and name it with `group`".to_owned()
            }
            regex_syntax::Error::Parse(error) => error.kind().to_string(),
            regex_syntax::Error::Translate(error) => error.kind().to_string(),
            _ => "it does not parse".to_owned(),
        };
        Error::new(ErrorKind::BadRule, format!("invalid `pattern`: {cause}"))
    })
}

fn find_capture<'h>(hir: &'h Hir, wanted: &impl Fn(&Capture) -> bool) -> Option<&'h Capture> {
    match hir.kind() {
        HirKind::Capture(capture) if wanted(capture) => Some(capture),
        kind => kind.subs().iter().find_map(|sub| find_capture(sub, wanted)),
    }
}

pub(super) fn group_number(hir: &Hir, group: &Group) -> Result<usize, Error> {
    let (found, name) = match group {
        Group::Number(0) => return Ok(0),
        Group::Number(number) => {
            (find_capture(hir, &|c| c.index as usize == *number), number.to_string())
        }
        Group::Name(name) => {
            (find_capture(hir, &|c| c.name.as_deref() == Some(name)), name.to_string())
        }
    };
    found.map(|capture| capture.index as usize).ok_or_else(|| {
        Error::new(ErrorKind::BadRule, format!("the `pattern` has no group `{name}`"))
    })
}

/// The characters of every match that lie before and after `group`, if both counts are fixed.
pub(super) fn margins(hir: &Hir, group: usize) -> Option<(usize, usize)> {
    if group == 0 {
        return Some((0, 0));
    }
    let parts = match hir.kind() {
        HirKind::Concat(parts) => parts.as_slice(),
        _ => std::slice::from_ref(hir),
    };
    let is_group =
        |part: &Hir| matches!(part.kind(), HirKind::Capture(c) if c.index as usize == group);
    let at = parts.iter().position(is_group)?;
    let total = |parts: &[Hir]| parts.iter().map(fixed_length).sum::<Option<usize>>();
    Some((total(&parts[..at])?, total(&parts[at + 1..])?))
}

/// The number of characters in every match, if they all have the same.
fn fixed_length(hir: &Hir) -> Option<usize> {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => Some(0),
        HirKind::Class(_) => Some(1),
        HirKind::Literal(literal) => Some(str::from_utf8(&literal.0).ok()?.chars().count()),
        HirKind::Repetition(repetition) if repetition.max == Some(repetition.min) => {
            fixed_length(&repetition.sub)?.checked_mul(repetition.min as usize)
        }
        HirKind::Repetition(_) => None,
        HirKind::Capture(capture) => fixed_length(&capture.sub),
        HirKind::Concat(parts) => {
            parts.iter().try_fold(0, |sum: usize, part| sum.checked_add(fixed_length(part)?))
        }
        HirKind::Alternation(parts) => {
            parts.iter().map(fixed_length).reduce(|a, b| a.filter(|_| a == b))?
        }
    }
}

/// The fewest characters that `group` can match.
pub(super) fn fewest_hidden(hir: &Hir, group: usize) -> usize {
    fn fewest(hir: &Hir) -> usize {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => 0,
            HirKind::Class(_) => 1,
            HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).chars().count(),
            HirKind::Repetition(repetition) => {
                fewest(&repetition.sub).saturating_mul(repetition.min as usize)
            }
            HirKind::Capture(capture) => fewest(&capture.sub),
            HirKind::Concat(parts) => parts.iter().map(fewest).fold(0, usize::saturating_add),
            HirKind::Alternation(parts) => parts.iter().map(fewest).min().unwrap_or(0),
        }
    }
    // A match in which the group took no part is hidden whole, and may be the shorter.
    let group = find_capture(hir, &|capture| capture.index as usize == group);
    group.map_or(usize::MAX, |capture| fewest(&capture.sub)).min(fewest(hir))
}
