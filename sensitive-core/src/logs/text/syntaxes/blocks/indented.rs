//! A value on the lines that are indented under its name: YAML, and pretty `Debug`, JSON and XML.

use super::{Line, Margin, Verdict};
use crate::logs::text::names::{Judge, Value};
use crate::logs::text::syntaxes::after_blanks;
use crate::logs::text::syntaxes::value::{is_block_header, only_opens};
use crate::rules::claim::Claim;
use crate::rules::shapes::{Form, Sample};

#[derive(Clone)]
pub(crate) struct Indented {
    claim: Claim,
    margin: Margin,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// After `|` or `>`, each line is all value.
    Scalar,
    /// After a bracket or a tag, the lines are members and items.
    Bracketed,
    /// The same after a bare colon, which may also just end a sentence.
    Plain,
}

impl Indented {
    /// `paired` is what an earlier line calls for in this one's value.
    pub(super) fn open(line: Line<'_>, paired: Option<Claim>, judge: &Judge<'_>) -> Option<Self> {
        let text = line.as_str().trim_end();
        if !text.ends_with([':', '|', '>', '-', '+', '(', '[', '{']) && !text.contains(": |") {
            return None;
        }
        let member = line.last_member()?;
        let kind = match &line.text[member.value..] {
            rest if is_block_header(rest) => Kind::Scalar,
            rest if only_opens(rest) || (rest.is_empty() && text.ends_with('>')) => Kind::Bracketed,
            "" => Kind::Plain,
            _ => return None,
        };
        let claim = paired.or_else(|| judge.claim(member.name))?;
        Some(Self { claim, margin: Margin::of(line, member.column), kind })
    }

    pub(super) fn read(&self, line: Line<'_>, judge: &mut Judge<'_>) -> Verdict {
        let is_inside = |rest: &&str| {
            rest.starts_with([' ', '\t']) || (self.kind == Kind::Plain && rest.starts_with("- "))
        };
        // A logger may put its prefix on only the first line of a message.
        let unprefixed =
            Some(line.as_str()).filter(|_| self.margin.has_prefix() && self.kind != Kind::Plain);
        let Some(rest) = self.margin.strip(line).filter(is_inside).or(unprefixed.filter(is_inside))
        else {
            let is_blank = line.as_str().trim().is_empty()
                || (self.margin.has_prefix()
                    && line.as_str().len() <= self.margin.width()
                    && self.kind == Kind::Scalar
                    && line.as_str().trim_end().ends_with('|'));
            return if is_blank { Verdict::Inside } else { Verdict::Outside };
        };
        let start = after_blanks(line.text, line.text.len() - rest.len());
        if self.kind == Kind::Scalar {
            judge.hide(
                self.claim,
                line.text,
                Value { span: line.rest(start), form: Form::Literal },
            );
            return Verdict::Inside;
        }
        let start = if line.text[start..].starts_with("- ") {
            after_blanks(line.text, start + 1)
        } else {
            start
        };
        let member = line.member_at(start - line.start).filter(|member| {
            // Base64 ends in `=`, and a password may hold a colon.
            line.text[..member.value].ends_with([' ', '>'])
                || line.text[..member.value].ends_with("\":")
                || line.text.ends_with(':')
        });
        let mut claim = self.claim;
        if let Some(member) = &member {
            if !judge.table.upholds(claim, Sample::NESTED) {
                return Verdict::Outside;
            }
            if judge.conditions(claim).is_some_and(|group| group.excepts(member.name)) {
                return Verdict::Inside;
            }
            claim.is_in_doubt = false;
        }
        let value = line.value_from(member.map_or(start, |member| member.value));
        let text = &line.text[value.span.clone()];
        let is_structure = value.form == Form::Bare
            && (only_opens(text)
                || is_block_header(text)
                || matches!(text.trim_matches([')', ']', '}', ';']), "" | "None" | "null"));
        if !is_structure {
            judge.hide(claim, line.text, value);
        }
        Verdict::Inside
    }
}
