//! Objects such as `{"name": N, "value": V}`, which stand for a member called N.

/// Each `value` means looking through the rest of its object, so nesting multiplies the work.
pub(crate) const MAX_DEPTH: usize = 64;

/// How far past the start of a `value` its name is looked for in JSON text.
pub(crate) const MAX_LOOKAHEAD: usize = 4 * 1024 * 1024;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Name,
    Value,
}

pub(crate) const MEMBERS: [(&str, Role); 3] =
    [("name", Role::Name), ("key", Role::Name), ("value", Role::Value)];

impl Role {
    #[inline]
    pub(crate) fn of(member: &str) -> Option<Self> {
        MEMBERS.iter().find(|(name, _)| name.eq_ignore_ascii_case(member)).map(|(_, role)| *role)
    }
}
