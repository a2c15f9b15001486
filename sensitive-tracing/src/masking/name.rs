//! What the rules make of a field's name. It is worked out once for each name.

use sensitive_core::Rewriter;

/// The member names that lead to a value, as [`Rewriter::field`] takes them.
pub(super) type Path = Vec<String>;

/// How closely the rules pick a field.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Pick {
    None,
    /// Only by a path such as `$..*`.
    Wildcard,
    /// By a name, by a path with a name in it, by `otherwise`, or by any rule that omits it.
    Named,
}

pub(super) struct Name {
    /// At least one. The value goes through the rules at each.
    pub(super) paths: Vec<Path>,
    pub(super) pick: Pick,
    /// What every text under this name becomes, if that is always the same.
    pub(super) fixed: Option<String>,
}

impl Name {
    /// `api.key` may be meant as a path, as one name with a dot in it, or as `api_key`. Each
    /// reading counts if it brings in another rule, so that no rule is missed or applied twice.
    #[cold]
    pub(super) fn new(name: &str, rewriter: &mut Rewriter) -> Self {
        let name = name.strip_prefix("r#").unwrap_or(name);
        let split: Path = name.split('.').map(str::to_owned).collect();
        let readings = [split.clone(), vec![name.to_owned()], vec![name.replace('.', "_")]];

        let (mut paths, mut pick, mut applied) = (Vec::new(), Pick::None, Vec::new());
        for path in readings {
            rewriter.take_counts();
            let is_kept = with_borrowed(&path, |path| rewriter.field(path, "", &mut String::new()));
            // Only a rule can fail, and what fails is not counted. What is omitted needs no other rule.
            if !matches!(is_kept, Ok(true)) {
                return Self::picked(path);
            }
            let before = applied.len();
            for (row, (rule, matches)) in rewriter.counts().matches().enumerate() {
                if rule == "otherwise" {
                    pick = Pick::Named;
                } else if matches > 0 && !applied.contains(&row) {
                    applied.push(row);
                    pick = pick.max(if is_wildcard(rule) { Pick::Wildcard } else { Pick::Named });
                }
            }
            if applied.len() > before {
                paths.push(path);
            }
        }
        if paths.is_empty() {
            paths.push(split);
        }
        let fixed = match &paths[..] {
            [path] if pick == Pick::Named => with_borrowed(path, |path| fixed_text(path, rewriter)),
            _ => None,
        };
        Self { paths, pick, fixed }
    }

    pub(super) fn picked(path: Path) -> Self {
        Self { paths: vec![path], pick: Pick::Named, fixed: None }
    }
}

fn fixed_text(path: &[&str], rewriter: &mut Rewriter) -> Option<String> {
    let mut text = String::new();
    (rewriter.__is_fixed(path) && rewriter.field(path, "", &mut text).ok()?).then_some(text)
}

fn is_wildcard(rule: &str) -> bool {
    rule.strip_prefix('$').is_some_and(|steps| steps.chars().all(|c| ".*[]".contains(c)))
}

#[inline]
pub(super) fn with_borrowed<R>(path: &[String], take: impl FnOnce(&[&str]) -> R) -> R {
    match path {
        [only] => take(&[only]),
        _ => take(&path.iter().map(String::as_str).collect::<Vec<_>>()),
    }
}
