//! Checks a literal pattern, with its group and template, as core will compile it.

use std::cell::RefCell;

use regex_automata::meta::Regex;
use regex_automata::util::interpolate;
use regex_syntax::ast::ErrorKind;
use regex_syntax::hir::{Capture, Class, Hir, HirKind};
use syn::LitStr;

use super::refuse;
use crate::attr::mask::{Group, Key, Mask, Pattern};

/// Compiling is slow in an unoptimized macro, so it is done only for a pattern that could be near
/// the engine's size limit. `\w` weighs about 800, and the limit is reached near `\w{200}`.
const WORTH_COMPILING: usize = 40_000;

pub fn check(mask: &Mask) -> syn::Result<()> {
    let values = &mask.values;
    if let (Some(key), Some(template)) = (mask.key(Key::RejectMasked), &values.replace) {
        let mut literal_text = String::new();
        interpolate::string(&template.value(), |_, _| {}, |_| None, &mut literal_text);
        if literal_text.is_empty() {
            return refuse(
                key,
                "this template's output cannot be told from a real value; put text such as `****` in it",
            );
        }
    }
    let Some(Pattern::Literal(literal)) = &values.pattern else {
        return Ok(());
    };
    let hir = match regex_syntax::parse(&literal.value()) {
        Ok(hir) => hir,
        Err(error) => return refuse(literal, explain(&error)),
    };
    if weight(&hir) > WORTH_COMPILING && Regex::builder().build_from_hir(&hir).is_err() {
        return refuse(literal, "the pattern is too large to compile; lower its repeat counts");
    }
    let groups = Groups::of(&hir);
    match (&values.group, &values.replace) {
        (Some(Group::Number(literal, number)), _) if !groups.has_number(*number) => {
            refuse(literal, format!("the pattern has no group {number}; {}", groups.choices()))
        }
        (Some(Group::Name(name)), _) if groups.number_of(&name.value()).is_none() => refuse(
            name,
            format!("the pattern has no group `{}`; {}", name.value(), groups.choices()),
        ),
        (_, Some(template)) => check_template(template, &groups),
        _ => Ok(()),
    }
}

fn explain(error: &regex_syntax::Error) -> String {
    let cause = match error {
        regex_syntax::Error::Parse(error) if *error.kind() == ErrorKind::UnsupportedLookAround => {
            return "look-around is not supported; use `keep_front` and `keep_back`, or capture the part to hide and name it with `group`".to_owned();
        }
        regex_syntax::Error::Parse(error) => error.kind().to_string(),
        regex_syntax::Error::Translate(error) => error.kind().to_string(),
        other => other.to_string(),
    };
    format!("invalid pattern: {cause}; use the syntax of the `regex` crate")
}

fn weight(hir: &Hir) -> usize {
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => class.ranges().len() + 8,
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Repetition(repetition) => weight(&repetition.sub)
            .saturating_mul(repetition.max.unwrap_or(repetition.min).max(1) as usize),
        kind => kind.subs().iter().map(weight).fold(1, usize::saturating_add),
    }
}

fn check_template(template: &LitStr, groups: &Groups<'_>) -> syn::Result<()> {
    let missing = RefCell::new(None);
    interpolate::string(
        &template.value(),
        |number, _| {
            if !groups.has_number(number) {
                missing.replace(Some(number.to_string()));
            }
        },
        |name| groups.number_of(name).or_else(|| missing.replace(Some(name.to_owned())).and(None)),
        &mut String::new(),
    );
    match missing.take() {
        Some(group) => refuse(
            template,
            format!(
                "the pattern has no group `{group}`; {}, and write `${{1}}x` for a group before a letter or `$$` for a dollar sign",
                groups.choices()
            ),
        ),
        None => Ok(()),
    }
}

struct Groups<'a>(Vec<&'a Capture>);

impl<'a> Groups<'a> {
    fn of(hir: &'a Hir) -> Self {
        let own = if let HirKind::Capture(capture) = hir.kind() { Some(capture) } else { None };
        Self(
            own.into_iter()
                .chain(hir.kind().subs().iter().flat_map(|sub| Self::of(sub).0))
                .collect(),
        )
    }

    fn has_number(&self, number: usize) -> bool {
        number == 0 || self.0.iter().any(|group| group.index as usize == number)
    }

    fn number_of(&self, name: &str) -> Option<usize> {
        self.0
            .iter()
            .find(|group| group.name.as_deref() == Some(name))
            .map(|group| group.index as usize)
    }

    fn choices(&self) -> String {
        let names = self.0.iter().map(|group| match &group.name {
            Some(name) => format!(", {} (\"{name}\")", group.index),
            None => format!(", {}", group.index),
        });
        format!("use one of 0{}", names.collect::<String>())
    }
}
