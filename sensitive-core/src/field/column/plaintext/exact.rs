//! Whether the JSON that a value writes still holds all of the JSON that it was read from.
//!
//! Both are compared as text, since a tree of values would round the numbers.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

use super::timestamp::Timestamp;

enum Node<'a> {
    List(Vec<&'a RawValue>),
    Object(BTreeMap<String, &'a RawValue>),
    Text(String),
    /// A number, a bool or null.
    Bare(&'a str),
}

impl<'a> Node<'a> {
    fn parse(json: &'a str) -> Option<Self> {
        match json.as_bytes().first()? {
            b'[' => serde_json::from_str(json).ok().map(Self::List),
            b'{' => serde_json::from_str(json).ok().map(Self::Object),
            b'"' => serde_json::from_str(json).ok().map(Self::Text),
            _ => Some(Self::Bare(json)),
        }
    }

    fn scalar(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            Self::Bare(text) => Some(text),
            Self::List(_) | Self::Object(_) => None,
        }
    }
}

/// Whether both are strings, objects or bare values, or lists of the same of these.
pub(super) fn same_kind(source: &str, written: &str) -> bool {
    let kind = |json: &str| {
        let inside = json.trim_start_matches(['[', ',', ' ', '\n', '\r', '\t']);
        let item = inside.trim_start_matches("null,").chars().next();
        (json.starts_with('['), item.filter(|c| matches!(c, '"' | '{')))
    };
    kind(source) == kind(written)
}

pub(super) fn keeps(source: &str, written: &str) -> bool {
    if source == written {
        return true;
    }
    let (Some(source), Some(written)) = (Node::parse(source), Node::parse(written)) else {
        return false;
    };
    match (&source, &written) {
        (Node::List(items), Node::List(kept)) => {
            // A set gives its items back in another order, so each search goes on round the list.
            let is_kept = |(place, item): (usize, &&RawValue)| {
                let mut others = kept[place..].iter().chain(&kept[..place]);
                others.any(|other| keeps(item.get(), other.get()))
            };
            items.len() == kept.len() && items.iter().enumerate().all(is_kept)
        }
        (Node::Object(members), Node::Object(kept)) => members.iter().all(|(name, member)| {
            let is_empty = ["null", "[]", "{}", "\"\""].contains(&member.get());
            kept.get(name).map_or(is_empty, |other| keeps(member.get(), other.get()))
        }),
        // Any other change of shape or spelling is one that the type asked for.
        _ => source.scalar().zip(written.scalar()).is_none_or(|(a, b)| keeps_scalar(a, b)),
    }
}

fn keeps_scalar(source: &str, written: &str) -> bool {
    if let Some(time) = Timestamp::parse(source) {
        return Timestamp::parse(written).is_some_and(|written| time.is_kept_by(written));
    }
    match (Decimal::parse(source), Decimal::parse(written)) {
        (Some(source), Some(kept)) => source == kept || source.spells_float(written),
        _ => true,
    }
}

pub(super) fn is_decimal(text: &str) -> bool {
    Decimal::parse(text).is_some()
}

/// A number's value: `digits` times ten to the `exponent`, with no zeros at the ends of `digits`.
#[derive(Default, PartialEq)]
struct Decimal {
    is_negative: bool,
    digits: String,
    exponent: i64,
}

/// The most significant digits that a database prints for a float.
const FLOAT_DIGITS: usize = 17;

impl Decimal {
    fn parse(text: &str) -> Option<Self> {
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let all = [whole, fraction].concat();
        if all.is_empty() || !all.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let digits = all.trim_matches('0').to_owned();
        if digits.is_empty() {
            return Some(Self::default());
        }
        let zeros = all.len() - all.trim_end_matches('0').len();
        let shift = i64::try_from(zeros).ok()? - i64::try_from(fraction.len()).ok()?;
        // An exponent that does not fit is far from that of any number that is written.
        let exponent = exponent.parse().unwrap_or(i64::MAX).saturating_add(shift);
        Some(Self { is_negative: text.starts_with('-'), digits, exponent })
    }

    /// Whether this is the float `written` with more digits, as `0.10000000000000001` is `0.1`.
    fn spells_float(&self, written: &str) -> bool {
        let Ok(float) = written.parse::<f64>() else { return false };
        self.digits.len() == FLOAT_DIGITS
            && Self::parse(&format!("{float:.*e}", FLOAT_DIGITS - 1)).as_ref() == Some(self)
    }
}
