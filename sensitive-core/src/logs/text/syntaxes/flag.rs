//! Command lines: `--password hunter2`, and the one-letter flags of well-known programs.

use super::quote::quoted;
use super::value::{Setting, bare_length};
use super::{after_blanks, leading_name};
use crate::logs::text::names::{Judge, Value, is_instruction};
use crate::rules::shapes::Form;

/// How far before its flag a program's name is looked for.
const LONGEST_COMMAND: usize = 512;

/// Where a program's flag has the password.
#[derive(Clone, Copy)]
enum Takes {
    /// `-phunter2`. With a space, the next word is something else.
    Attached,
    /// `-p hunter2`, or attached.
    Next,
    /// `-u ana:hunter2`
    After(char),
}

/// A flag, the starts of the commands in which it gives a password, and how.
const PASSWORD_FLAGS: &[(&str, &[&str], Takes)] = &[
    ("-p", &["mysql", "mariadb", "7z"], Takes::Attached),
    (
        "-p",
        &[
            "sshpass",
            "mongo",
            "docker login",
            "podman login",
            "registry login",
            "az login",
            "oc login",
            "cf login",
            "cqlsh",
        ],
        Takes::Next,
    ),
    ("-P", &["sqlcmd", "bcp", "zip", "unzip", "ipmitool", "mosquitto_"], Takes::Next),
    ("-a", &["redis-cli", "valkey-cli"], Takes::Next),
    ("-w", &["ldap"], Takes::Next),
    ("-u", &["curl"], Takes::After(':')),
    ("-U", &["curl"], Takes::After(':')),
    ("--user", &["curl"], Takes::After(':')),
    ("--proxy-user", &["curl"], Takes::After(':')),
    ("-U", &["smbclient", "rpcclient"], Takes::After('%')),
];

pub(super) fn find(text: &str, judge: &mut Judge<'_>) {
    let mut hidden_to = 0;
    for dash in memchr::memchr_iter(b'-', text.as_bytes()) {
        let starts_flag = matches!(
            text.as_bytes()[..dash],
            [] | [.., b' ' | b'\t' | b'\n' | b',' | b'[' | b'"' | b'\'']
        ) && text[dash + 1..]
            .strip_prefix('-')
            .unwrap_or(&text[dash + 1..])
            .starts_with(|c: char| c.is_ascii_alphabetic());
        if starts_flag && dash >= hidden_to {
            let end = of_program(text, dash, judge).or_else(|| named(text, dash, judge));
            hidden_to = end.unwrap_or(hidden_to);
        }
    }
}

fn argument(text: &str, start: usize) -> Value {
    match quoted(text, start) {
        Some(span) => Value { span, form: Form::Quoted },
        None => {
            let setting = Setting { spares_neighbours: true, ..Setting::default() };
            Value { span: start..start + bare_length(&text[start..], setting), form: Form::Bare }
        }
    }
}

/// A flag that is a name. Gives the end of what it hides.
fn named(text: &str, dash: usize, judge: &mut Judge<'_>) -> Option<usize> {
    let flag = leading_name(&text[dash..]);
    let (end, name) = (dash + flag.len(), flag.trim_start_matches('-'));
    let start = after_blanks(text, end);
    if start == end || name.len() < 2 || text[start..].starts_with(['-', '=', '<', '|']) {
        return None;
    }
    let claim = judge.claim(name).filter(|_| judge.is_open(end))?;
    let span = judge.read_and_hide(claim, text, start, |text| {
        let value = argument(text, start);
        (!is_instruction(&text[value.span.clone()])).then_some(value)
    })?;
    judge.settle(end);
    Some(span.end)
}

/// A flag that gives a password only in some programs. Gives the end of what it hides.
fn of_program(text: &str, dash: usize, judge: &mut Judge<'_>) -> Option<usize> {
    let (flag, _, takes) = PASSWORD_FLAGS.iter().find(|(flag, programs, _)| {
        text[dash..].starts_with(flag) && is_in_command(&text[..dash], flag, programs)
    })?;
    let end = dash + flag.len();
    let start = match takes {
        Takes::Attached => end,
        Takes::Next | Takes::After(_) => {
            after_blanks(text, end + usize::from(text[end..].starts_with('=')))
        }
    };
    let claim = judge
        .claim("password")
        .filter(|_| judge.is_open(end) && !text[start..].starts_with('-'))?;
    let span = judge.read_and_hide(claim, text, start, |text| {
        let mut value = argument(text, start);
        if let Takes::After(separator) = takes {
            value.span.start += text[value.span.clone()].find(*separator)? + 1;
        }
        Some(value)
    })?;
    judge.settle(end);
    Some(span.end)
}

/// Whether `before` ends inside a command of one of the programs, which has not had this flag yet.
fn is_in_command(before: &str, flag: &str, programs: &[&str]) -> bool {
    let start =
        (before.len().saturating_sub(LONGEST_COMMAND)..).find(|&at| before.is_char_boundary(at));
    let near = &before[start.unwrap_or(0)..];
    programs.iter().any(|program| {
        let mut places = near.rmatch_indices(program).map(|(at, _)| at);
        places.any(|at| {
            let command = &near[at..];
            !near[..at].ends_with(char::is_alphanumeric)
                && !command.contains(" | ")
                && !command.contains("&&")
                && !command.replace("\\\n", "").contains('\n')
                && !command.contains(&format!(" {flag} "))
        })
    })
}
