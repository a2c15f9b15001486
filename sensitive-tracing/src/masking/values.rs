//! What the rules do to each type of value.

use sensitive_core::__private::{FieldRules, Gone};

use crate::fields::{Scalar, Value};

const HIDDEN: &str = "****";

/// The least number with as many digits as a card. Shorter ones are not scanned.
const LEAST_CARD: u128 = 100_000_000_000;

pub(super) fn hidden() -> Value {
    Value::Str(HIDDEN.to_owned())
}

pub(super) fn mask(rules: &FieldRules<'_>, value: &mut Value) {
    match masked(rules, value) {
        Ok(None) => {}
        Ok(Some(masked)) => *value = masked,
        Err(Gone::Omitted) => *value = Value::Omitted,
        Err(Gone::Failed) => *value = hidden(),
    }
}

/// `None` if it stays.
fn masked(rules: &FieldRules<'_>, value: &Value) -> Result<Option<Value>, Gone> {
    Ok(match value {
        Value::Scalar(value) => scalar(rules, *value)?,
        Value::Str(text) => rules.text(text)?.map(Value::Str),
        Value::Printed(text) => printed(rules, text)?.map(Value::Printed),
        Value::Json(json) => rules.json(json)?.map(Value::Json),
        Value::Bytes(bytes) => rules
            .text(&String::from_utf8_lossy(bytes))?
            .map(|masked| if masked == HIDDEN { hidden() } else { Value::Bytes(masked.into()) }),
        Value::Error(chain) => {
            let link = |text: &String| Ok(rules.text(text)?.unwrap_or_else(|| text.clone()));
            Some(Value::Error(chain.iter().map(link).collect::<Result<_, Gone>>()?))
        }
        Value::Omitted => None,
    })
}

/// The quotes and escapes that `Debug` gives a string are no part of what the rules should see.
fn printed(rules: &FieldRules<'_>, text: &str) -> Result<Option<String>, Gone> {
    let Some(inside) = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else {
        return rules.text(text);
    };
    // JSON shares the usual escapes. Any other, such as `\u{1b}`, is left for the rules to read.
    match serde_json::from_str::<String>(text) {
        Ok(string) if format!("{string:?}") == text => {
            Ok(rules.text(&string)?.map(|masked| format!("{masked:?}")))
        }
        _ if inside.contains('"') => rules.text(text),
        _ => Ok(rules.text(inside)?.map(|masked| format!("\"{masked}\""))),
    }
}

/// It goes to the rules as JSON, so that they see its type, and `round` and `replace` keep one.
fn scalar(rules: &FieldRules<'_>, scalar: Scalar) -> Result<Option<Value>, Gone> {
    if !rules.is_matched() && !may_be_card(scalar) {
        return Ok(None);
    }
    let text = match scalar {
        Scalar::Bool(value) => value.to_string(),
        Scalar::I64(value) => value.to_string(),
        Scalar::U64(value) => value.to_string(),
        Scalar::I128(value) => value.to_string(),
        Scalar::U128(value) => value.to_string(),
        Scalar::F64(value) if value.is_finite() => format!("{value:?}"),
        Scalar::F64(value) => return Ok(rules.text(&value.to_string())?.map(Value::Str)),
    };
    match rules.json(&text)? {
        Some(json) => Ok(Some(typed(json))),
        // The scan reads only text.
        None if may_be_card(scalar) => Ok(rules.text(&text)?.map(Value::Str)),
        None => Ok(None),
    }
}

fn may_be_card(scalar: Scalar) -> bool {
    match scalar {
        Scalar::I64(value) => u128::from(value.unsigned_abs()) >= LEAST_CARD,
        Scalar::U64(value) => u128::from(value) >= LEAST_CARD,
        Scalar::I128(value) => value.unsigned_abs() >= LEAST_CARD,
        Scalar::U128(value) => value >= LEAST_CARD,
        Scalar::Bool(_) | Scalar::F64(_) => false,
    }
}

fn typed(json: String) -> Value {
    match serde_json::from_str(&json) {
        Ok(serde_json::Value::Bool(value)) => Value::Scalar(Scalar::Bool(value)),
        Ok(serde_json::Value::Number(number)) => {
            let whole = number.as_u64().map(Scalar::U64).or(number.as_i64().map(Scalar::I64));
            whole.or(number.as_f64().map(Scalar::F64)).map_or_else(hidden, Value::Scalar)
        }
        Ok(serde_json::Value::String(text)) => Value::Str(text),
        _ => Value::Json(json),
    }
}
