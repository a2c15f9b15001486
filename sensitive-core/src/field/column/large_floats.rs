//! PostgreSQL's JSONB keeps a number's digits and drops its exponent, so `1e16` comes back as an
//! integer. A field that takes either, such as a `serde_json::Value`, would change its type.

use std::fmt::Write;
use std::ops::Range;

/// Spells each such float with `.0`, which JSONB keeps.
pub fn with_fractions(json: String) -> String {
    spell_out(json, ".0")
}

/// What JSONB makes of such floats when they are left as they are.
pub fn as_jsonb_returns(json: String) -> String {
    spell_out(json, "")
}

fn spell_out(json: String, fraction: &str) -> String {
    let (mut spelled, mut copied) = (String::new(), 0);
    for place in numbers(json.as_bytes()) {
        let text = &json[place.clone()];
        let float = text.contains(['e', 'E']).then(|| text.parse::<f64>().ok()).flatten();
        if let Some(whole) = float.filter(|float| float.fract() == 0.0 && *float != 0.0) {
            // A float's `Display` has no exponent, and writing to a `String` cannot fail.
            _ = write!(spelled, "{}{whole}{fraction}", &json[copied..place.start]);
            copied = place.end;
        }
    }
    if copied == 0 { json } else { spelled + &json[copied..] }
}

/// Where the numbers of valid JSON lie, without their signs.
fn numbers(json: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let (mut at, mut in_string) = (0, false);
    std::iter::from_fn(move || {
        loop {
            match json.get(at)? {
                b'\\' => at += 1,
                b'"' => in_string = !in_string,
                b'0'..=b'9' if !in_string => break,
                _ => {}
            }
            at += 1;
        }
        let start = at;
        at += json[at..].iter().take_while(|byte| b"0123456789.eE+-".contains(byte)).count();
        Some(start..at)
    })
}
