//! Rounding done on decimal text, so that the digits a reader sees decide it: 1.005 gives 1.01.

use std::fmt::Display;
use std::str::FromStr;

use super::Buffer;

/// Rounds half away from zero. NaN and the infinities stay as they are.
pub(crate) fn round_float<F: Copy + Display + FromStr>(value: F, decimals: u8) -> F {
    let (mut text, mut rounded) = (Buffer::new(), Buffer::new());
    text.push_fmt(format_args!("{value}"));
    round_text(text.as_str(), decimals, &mut rounded)
        .and_then(|()| rounded.as_str().parse().ok())
        .unwrap_or(value)
}

/// Rounds half away from zero. Writes nothing and gives `None` if `text` is not a decimal number.
pub(crate) fn round_text(text: &str, decimals: u8, out: &mut Buffer) -> Option<()> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (mantissa, exponent) = match unsigned.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, exponent.parse::<i32>().ok()?),
        None => (unsigned, 0),
    };
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = || whole.bytes().chain(fraction.bytes());
    if whole.is_empty() || !digits().all(|digit| digit.is_ascii_digit()) {
        return None;
    }

    let length = i64::try_from(whole.len() + fraction.len()).ok()?;
    let kept = i64::try_from(whole.len()).ok()? + i64::from(exponent) + i64::from(decimals);
    if kept >= length {
        out.push_str(text);
        return Some(());
    }
    let round_up = usize::try_from(kept).is_ok_and(|kept| digits().nth(kept) >= Some(b'5'));
    let kept = usize::try_from(kept).unwrap_or(0);

    // The result counted in units of its last decimal. The leading zero takes a carry.
    let padded = || std::iter::once(b'0').chain(digits().take(kept));
    let carry_at = padded().enumerate().filter(|&(_, digit)| digit != b'9').last()?.0;
    let mut units = Buffer::new();
    for (index, digit) in padded().enumerate() {
        units.push(char::from(match index {
            _ if !round_up || index < carry_at => digit,
            _ if index == carry_at => digit + 1,
            _ => b'0',
        }));
    }
    let units = units.as_str().trim_start_matches('0');

    let decimals = usize::from(decimals);
    let (whole, fraction) = units.split_at(units.len().saturating_sub(decimals));
    if text.starts_with('-') && !units.is_empty() {
        out.push('-');
    }
    out.push_str(if whole.is_empty() { "0" } else { whole });
    if decimals > 0 {
        out.push_fmt(format_args!(".{fraction:0>decimals$}"));
    }
    Some(())
}
