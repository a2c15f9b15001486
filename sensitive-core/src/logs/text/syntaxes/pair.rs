//! `name=DB_PASSWORD value=hunter2`, in either order and with any kind of assignment.

use super::assignment::Assignment;
use super::leading_name;
use crate::logs::text::names::Judge;
use crate::rules::claim::{Claim, Reach};
use crate::rules::pair::Role;

/// The half of a pair that has been seen, and where.
#[derive(Default)]
pub(super) struct Pairing(Option<(Half, usize)>);

enum Half {
    Name(Claim),
    Value(Assignment),
}

impl Pairing {
    /// Gives the `value` of a pair and what its name calls for, once `assignment` completes it.
    #[inline]
    pub(super) fn see(
        &mut self,
        text: &str,
        assignment: &Assignment,
        judge: &Judge<'_>,
    ) -> Option<(Assignment, Claim)> {
        let role =
            judge.table.unknown_pair.and_then(|_| Role::of(&text[assignment.name.clone()]))?;
        let other = self.0.take().filter(|(_, at)| is_same_object(&text[*at..assignment.after]));
        let this = match role {
            Role::Name => {
                let value = text[assignment.after..].trim_start_matches([' ', '\\', '"', '\'']);
                Half::Name(judge.table.named_in_text(leading_name(value), Reach::Names)?)
            }
            Role::Value => Half::Value(assignment.clone()),
        };
        match (this, other) {
            (Half::Value(value), Some((Half::Name(claim), _))) => Some((value, claim)),
            // With no brackets, the name may as well belong to the value that comes next.
            (Half::Name(claim), Some((Half::Value(value), _))) => {
                self.0 = Some((Half::Name(claim), assignment.after));
                Some((value, claim))
            }
            (this, _) => {
                self.0 = Some((this, assignment.after));
                None
            }
        }
    }
}

/// Whether no object, element or item of YAML starts between two members. An object that is a
/// member's own value does not count.
fn is_same_object(between: &str) -> bool {
    let mut after_braces = between.split('}').skip(1);
    let starts_item =
        between.rsplit_once('\n').is_some_and(|(_, line)| line.trim_start().starts_with("- "));
    !starts_item
        && !between.contains("/>")
        && !after_braces.any(|rest| rest.trim_start_matches([',', ' ', '\n']).starts_with('{'))
}
