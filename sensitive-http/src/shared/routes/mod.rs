//! Settings by path, chosen so that no spelling of a path gets a laxer one than the path itself.

mod glob;
mod spellings;

use std::borrow::Cow;

use http::request::Parts;

use self::glob::{Case, Glob};
use crate::shared::config_error::ConfigError;
use crate::shared::message::original_uri;

/// A setting of which two can apply at once.
pub(crate) trait Setting: Copy {
    /// The setting that is as careful as both.
    fn strictest(self, other: Self) -> Self;
}

#[derive(Debug, Clone)]
struct Rule<T> {
    glob: Glob,
    setting: T,
    /// The rules that lie wholly inside this one, and so replace it where they match.
    narrower: Vec<usize>,
}

#[derive(Debug, Clone)]
pub(crate) struct Routes<T> {
    rules: Vec<Rule<T>>,
    exclusions: Vec<Glob>,
    excluded: T,
    unmatched: T,
}

impl<T: Setting> Routes<T> {
    pub(crate) fn uniform(setting: T) -> Self {
        Self { rules: Vec::new(), exclusions: Vec::new(), excluded: setting, unmatched: setting }
    }

    pub(crate) fn new(
        rules: &[(String, T)],
        unmatched: T,
        exclusions: &[String],
        excluded: T,
    ) -> Result<Self, ConfigError> {
        let globs =
            rules.iter().map(|(pattern, _)| Glob::parse(pattern)).collect::<Result<Vec<_>, _>>()?;
        let rules = globs.iter().zip(rules).map(|(glob, (_, setting))| Rule {
            glob: glob.clone(),
            setting: *setting,
            narrower: (0..globs.len())
                .filter(|&i| glob.contains(&globs[i]) && !globs[i].contains(glob))
                .collect(),
        });
        Ok(Self {
            rules: rules.collect(),
            exclusions: exclusions
                .iter()
                .map(|pattern| Glob::parse(pattern))
                .collect::<Result<_, _>>()?,
            excluded,
            unmatched,
        })
    }

    pub(crate) fn setting(&self, request: &Parts) -> T {
        self.by_spellings(original_uri(request).path(), request.uri.path()).unwrap_or_else(|| {
            self.rules.iter().map(|rule| rule.setting).fold(self.unmatched, T::strictest)
        })
    }

    /// `None` if there are too many spellings to try.
    fn by_spellings(&self, full: &str, local: &str) -> Option<T> {
        let (mut paths, mut nested) = (spellings::of(full)?, Vec::new());
        if local != full {
            // Either a nested router took its prefix off, or something rewrote the path into
            // another.
            let is_nested = local == "/" || full.ends_with(local);
            if is_nested { &mut nested } else { &mut paths }.extend(spellings::of(local)?);
        }
        let by_each_case = |path: &Cow<'_, str>| {
            [Case::Exact, Case::Ignored].map(|case| self.by_path(path, &nested, case))
        };
        paths.iter().flat_map(by_each_case).reduce(T::strictest)
    }

    fn by_path(&self, path: &str, nested: &[Cow<'_, str>], case: Case) -> T {
        if self.exclusions.iter().any(|glob| glob.matches(path, case)) {
            return self.excluded;
        }
        let matches = |rule: &Rule<T>| rule.glob.matches(path, case);
        let in_force = self
            .rules
            .iter()
            .filter(|rule| !rule.narrower.iter().any(|&index| matches(&self.rules[index])));
        let named = in_force
            .clone()
            .filter(|rule| matches(rule))
            .map(|rule| rule.setting)
            .reduce(T::strictest);
        // Patterns name the full path. One written for a nested router instead may tighten a route,
        // never loosen it.
        in_force
            .filter(|rule| nested.iter().any(|local| rule.glob.matches(local, case)))
            .fold(named.unwrap_or(self.unmatched), |setting, rule| setting.strictest(rule.setting))
    }
}
