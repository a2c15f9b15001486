//! JSON Lines, one line in memory at a time.

use std::io::{self, BufRead, BufReader, Read, Write};

use super::scan::Scanner;
use super::{Direction, rewrite_root, utf8};
use crate::error::{Error, ErrorKind};
use crate::rules::table::Table;
use crate::rules::tracker::Tracker;

/// Counts the line's end.
const MAX_LINE: usize = 16 * 1024 * 1024;

pub(in crate::rules) fn rewrite_lines(
    table: &Table,
    reader: impl Read,
    mut writer: impl Write,
    direction: Direction,
) -> Result<(), Error> {
    let mut reader = BufReader::new(reader);
    let mut tracker = Tracker::new(table);
    let (mut line, mut out) = (Vec::new(), String::new());
    for number in 1.. {
        let too_long = |what| {
            Error::new(
                ErrorKind::TooLarge,
                format!("line {number} {what} over the limit of 16 MiB"),
            )
        };
        line.clear();
        let mut limited = reader.by_ref().take(MAX_LINE as u64);
        if limited.read_until(b'\n', &mut line).map_err(|error| failed("reading", &error))? == 0 {
            break;
        }
        if line.len() == MAX_LINE && !line.ends_with(b"\n") {
            return Err(too_long("is"));
        }

        let text = utf8(&line, Some(number))?;
        out.clear();
        if Scanner::new(text, None).peek().is_none() {
            out.push_str(text);
        } else {
            rewrite_root(&mut tracker, text, direction, Some(number), &mut out)?;
        }
        // Tokens are longer than their values, and what is written must be able to come back.
        if out.trim_end_matches('\n').len() >= MAX_LINE {
            return Err(too_long("would grow"));
        }
        writer.write_all(out.as_bytes()).map_err(|error| failed("writing", &error))?;
    }
    writer.flush().map_err(|error| failed("writing", &error))
}

fn failed(action: &str, error: &io::Error) -> Error {
    Error::new(ErrorKind::Io, format!("{action} failed: {}", error.kind()))
}
