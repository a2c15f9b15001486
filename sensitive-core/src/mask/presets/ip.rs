//! `ip`: the first two octets or groups of each address in a list.

use std::net::{Ipv4Addr, Ipv6Addr};

use crate::mask::Buffer;

pub(super) fn write(text: &str, symbol: char, out: &mut Buffer) -> Option<()> {
    for (place, entry) in text.split(',').enumerate() {
        if place > 0 {
            out.push_str(if entry.starts_with(' ') { ", " } else { "," });
        }
        write_entry(entry.trim_matches(' '), symbol, out)?;
    }
    Some(())
}

/// An address, with or without a port.
fn write_entry(text: &str, symbol: char, out: &mut Buffer) -> Option<()> {
    let port = if let Some(bracketed) = text.strip_prefix('[') {
        let (address, port) = bracketed.split_once(']')?;
        out.push('[');
        write_v6(address, symbol, out)?;
        out.push(']');
        port
    } else {
        let (address, port) = text.split_at(text.find(':').unwrap_or(text.len()));
        let Ok(address) = address.parse() else {
            return write_v6(text, symbol, out);
        };
        write_v4(address, symbol, out);
        port
    };
    if !port.is_empty() {
        port.strip_prefix(':')?.parse::<u16>().ok()?;
        out.push(':');
        out.push(symbol);
    }
    Some(())
}

fn write_v4(address: Ipv4Addr, symbol: char, out: &mut Buffer) {
    let [a, b, ..] = address.octets();
    out.push_fmt(format_args!("{a}.{b}.{symbol}.{symbol}"));
}

fn write_v6(text: &str, symbol: char, out: &mut Buffer) -> Option<()> {
    let (address, zone) = text.split_at(text.find('%').unwrap_or(text.len()));
    let address: Ipv6Addr = address.parse().ok()?;
    if let Some(mapped) = address.to_ipv4_mapped() {
        out.push_str("::ffff:");
        write_v4(mapped, symbol, out);
    } else {
        let [a, b, hidden @ ..] = address.segments();
        out.push_fmt(format_args!("{a:x}:{b:x}"));
        for _ in hidden {
            out.push(':');
            out.push(symbol);
        }
    }
    if !zone.is_empty() {
        out.push('%');
        out.push(symbol);
    }
    Some(())
}

/// Whether two octets or groups in a row are masks.
pub(in crate::mask) fn recognizes(text: &str, symbol: char) -> bool {
    ['.', ':'].iter().any(|separator| text.contains(&format!("{separator}{symbol}").repeat(2)))
}
