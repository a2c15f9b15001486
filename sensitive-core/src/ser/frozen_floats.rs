//! How a float is spelled in tokens and hashes.
//!
//! A deterministic token or a hash must stay the same for ever, and `serde_json` has changed its
//! spelling between releases. So only the digits are taken from it, which are the shortest that
//! read back as the same float, and the layout is fixed here.

use std::io::{self, Write};
use std::ops::RangeInclusive;

use arrayvec::ArrayVec;
use serde_json::ser::{CompactFormatter, Formatter};

/// Compact JSON, with floats as the token format spells them.
pub(crate) struct FrozenFloats;

type Text = ArrayVec<u8, 64>;

impl Formatter for FrozenFloats {
    fn write_f32<W: Write + ?Sized>(&mut self, out: &mut W, value: f32) -> io::Result<()> {
        let mut text = Text::new();
        CompactFormatter.write_f32(&mut text, value)?;
        respell(&text, -6..=12, out)
    }

    fn write_f64<W: Write + ?Sized>(&mut self, out: &mut W, value: f64) -> io::Result<()> {
        let mut text = Text::new();
        CompactFormatter.write_f64(&mut text, value)?;
        respell(&text, -5..=15, out)
    }
}

/// Writes a JSON number with a decimal point if its power of ten is in `fixed`, and otherwise with
/// a signed exponent.
fn respell<W: Write + ?Sized>(
    number: &[u8],
    fixed: RangeInclusive<isize>,
    out: &mut W,
) -> io::Result<()> {
    let not_a_number = || io::Error::from(io::ErrorKind::InvalidData);
    let number = str::from_utf8(number).map_err(|_| not_a_number())?;
    let (sign, number) = number.split_at(usize::from(number.starts_with('-')));
    let (mantissa, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));

    let all: Text = whole.bytes().chain(fraction.bytes()).collect();
    let all = str::from_utf8(&all).map_err(|_| not_a_number())?;
    let leading_zeros = all.len() - all.trim_start_matches('0').len();
    let digits = all.trim_matches('0');
    if digits.is_empty() {
        return write!(out, "{sign}0.0");
    }
    let exponent: isize = exponent.parse().map_err(|_| not_a_number())?;
    let power = exponent + whole.len().cast_signed() - leading_zeros.cast_signed() - 1;

    if !fixed.contains(&power) {
        let (first, rest) = digits.split_at(1);
        let point = if rest.is_empty() { "" } else { "." };
        return write!(out, "{sign}{first}{point}{rest}e{power:+}");
    }
    match usize::try_from(power).map(|power| power + 1) {
        Ok(places) if places >= digits.len() => write!(out, "{sign}{digits:0<places$}.0"),
        Ok(places) => write!(out, "{sign}{}.{}", &digits[..places], &digits[places..]),
        Err(_) => write!(out, "{sign}0.{digits:0>0$}", digits.len() + power.unsigned_abs() - 1),
    }
}

#[cfg(test)]
mod tests {
    use super::respell;

    #[test]
    fn any_spelling_of_a_number_ends_as_ours() {
        for (spellings, ours) in [
            (["1e16", "1E+16", "10000000000000000.0"], "1e+16"),
            (["1e15", "1000000000000000", "0.1e16"], "1000000000000000.0"),
            (["-1.5e-5", "-0.000015", "-15e-06"], "-0.000015"),
            (["1.5e-6", "0.0000015", "1.50e-06"], "1.5e-6"),
            (["19.9", "19.90", "1.99e1"], "19.9"),
            (["-0", "-0.0", "-0e0"], "-0.0"),
        ] {
            for spelling in spellings {
                let mut out = Vec::new();
                respell(spelling.as_bytes(), -5..=15, &mut out).unwrap();
                assert_eq!(String::from_utf8(out).unwrap(), ours);
            }
        }
    }
}
