//! Path patterns: `*` within a segment, `**` for any number of segments.

use crate::shared::config_error::ConfigError;

const ANY_DEPTH: &str = "**";

#[derive(Debug, Clone)]
pub(super) struct Glob(Vec<String>);

#[derive(Clone, Copy)]
pub(super) enum Case {
    Exact,
    Ignored,
}

pub(super) fn segments(path: &str) -> impl Iterator<Item = &str> + Clone {
    path.strip_prefix('/').unwrap_or(path).split('/')
}

impl Glob {
    /// Refuses whatever would quietly match nothing, since that leaves a route unprotected.
    pub(super) fn parse(pattern: &str) -> Result<Self, ConfigError> {
        let literal = |c: char| c.is_ascii_alphanumeric() || "/*-._~:@!$&'()+,=".contains(c);
        let fault = if !pattern.starts_with('/') {
            "must start with `/`"
        } else if !pattern.chars().all(literal) || pattern.contains("/:") {
            "must be a plain ASCII path; write `*` for a parameter or for a segment that needs escaping"
        } else if pattern != "/"
            && segments(pattern).any(|segment| matches!(segment, "" | "." | ".."))
        {
            "must have no trailing `/` and no empty or dot segment; write `/**` for everything below a path"
        } else if segments(pattern)
            .any(|segment| segment != ANY_DEPTH && segment.contains(ANY_DEPTH))
        {
            "must have `**` as a whole segment"
        } else {
            return Ok(Self(segments(pattern).map(str::to_owned).collect()));
        };
        Err(ConfigError::new(format!("the route pattern `{pattern}` {fault}")))
    }

    pub(super) fn matches(&self, path: &str, case: Case) -> bool {
        self.matches_with(segments(path), |pattern, segment| {
            segment_matches(pattern, segment, case)
        })
    }

    /// Whether every path that `other` matches is surely matched by `self`.
    pub(super) fn contains(&self, other: &Self) -> bool {
        self.matches_with(other.0.iter().map(String::as_str), |pattern, segment| {
            segment != ANY_DEPTH && segment_matches(pattern, segment, Case::Exact)
        })
    }

    fn matches_with<'a>(
        &self,
        path: impl Iterator<Item = &'a str> + Clone,
        same: impl Fn(&str, &str) -> bool,
    ) -> bool {
        wildcard(
            &self.0,
            path,
            |pattern| pattern == ANY_DEPTH,
            |pattern, segment| same(pattern, segment),
        )
    }
}

fn segment_matches(pattern: &str, segment: &str, case: Case) -> bool {
    let same = |expected: &u8, byte: u8| match case {
        Case::Exact => *expected == byte,
        Case::Ignored => expected.eq_ignore_ascii_case(&byte),
    };
    pattern == segment || wildcard(pattern.as_bytes(), segment.bytes(), |byte| *byte == b'*', same)
}

/// Matches `items` against `pattern`, in which a star stands for any run of items. Only the latest
/// star is ever retried, so the time is at most the product of the two lengths.
fn wildcard<P, I: Iterator + Clone>(
    mut pattern: &[P],
    mut items: I,
    is_star: impl Fn(&P) -> bool,
    same: impl Fn(&P, I::Item) -> bool,
) -> bool {
    let mut latest_star: Option<(&[P], I)> = None;
    loop {
        let step = pattern.split_first();
        if let Some((_, rest)) = step.filter(|(first, _)| is_star(first)) {
            if rest.is_empty() {
                return true;
            }
            latest_star = Some((rest, items.clone()));
            pattern = rest;
            continue;
        }
        let Some(item) = items.next() else { return step.is_none() };
        match (step, &mut latest_star) {
            (Some((first, rest)), _) if same(first, item) => pattern = rest,
            (_, Some((after_star, resume))) => {
                resume.next();
                (pattern, items) = (after_star, resume.clone());
            }
            (_, None) => return false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn by_definition(pattern: &[u8], text: &[u8]) -> bool {
        match pattern.split_first() {
            None => text.is_empty(),
            Some((b'*', rest)) => (0..=text.len()).any(|skip| by_definition(rest, &text[skip..])),
            Some((first, rest)) => text.first() == Some(first) && by_definition(rest, &text[1..]),
        }
    }

    fn words(alphabet: &str, longest: usize) -> Vec<String> {
        let mut all = vec![String::new()];
        if longest > 0 {
            all.extend(
                words(alphabet, longest - 1)
                    .iter()
                    .flat_map(|w| alphabet.chars().map(move |c| format!("{w}{c}"))),
            );
        }
        all
    }

    #[test]
    fn a_star_agrees_with_its_definition_on_all_short_inputs() {
        let texts = words("ab", 5);
        for pattern in words("ab*", 5) {
            for text in &texts {
                let expected = by_definition(pattern.as_bytes(), text.as_bytes());
                assert_eq!(
                    segment_matches(&pattern, text, Case::Exact),
                    expected,
                    "{pattern} on {text}"
                );
            }
        }
    }

    #[test]
    fn containment_tells_one_segment_from_many() {
        let contains =
            |outer, inner| Glob::parse(outer).unwrap().contains(&Glob::parse(inner).unwrap());
        assert!(contains("/api/**", "/api/*/card"));
        assert!(contains("/api/*", "/api/*.json"));
        assert!(!contains("/api/*", "/api/**"));
        assert!(!contains("/api/*.json", "/api/*"));
        assert!(!contains("/**/card", "/api/**"));
    }
}
