//! The paths that something behind us might take a request's path to mean.

use std::borrow::Cow;

use percent_encoding::percent_decode_str;

use super::glob::segments;

/// Each rewrite can double the list, and no honest path comes near this.
const MOST: usize = 32;

/// What routers, file servers and normalizing middleware do to a path. Any of them may be skipped.
const REWRITES: [fn(&str) -> String; 9] = [
    decode_within_segments,
    decode,
    decode,
    |path| path.replace('\\', "/"),
    drop_parameters,
    resolve_dots,
    merge_slashes,
    resolve_dots,
    |path| join(segments(path.trim_end_matches('/'))),
];

/// `path` and all its other readings, or `None` if there are too many to list.
pub(super) fn of(path: &str) -> Option<Vec<Cow<'_, str>>> {
    let mut all = vec![Cow::Borrowed(path)];
    for rewrite in REWRITES {
        for index in 0..all.len() {
            let rewritten = Cow::Owned(rewrite(&all[index]));
            if !all.contains(&rewritten) {
                all.push(rewritten);
            }
        }
        if all.len() > MOST {
            return None;
        }
    }
    Some(all)
}

fn join(segments: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let path =
        segments.into_iter().fold(String::new(), |path, segment| path + "/" + segment.as_ref());
    if path.is_empty() { "/".to_owned() } else { path }
}

fn decode(path: &str) -> String {
    percent_decode_str(path).decode_utf8_lossy().into_owned()
}

fn decode_within_segments(path: &str) -> String {
    join(segments(path).map(|segment| decode(segment).replace('/', "%2F")))
}

fn drop_parameters(path: &str) -> String {
    join(segments(path).map(|segment| segment.split_once(';').map_or(segment, |(name, _)| name)))
}

fn merge_slashes(path: &str) -> String {
    join(segments(path).filter(|segment| !segment.is_empty()))
}

fn resolve_dots(path: &str) -> String {
    let mut kept = Vec::new();
    for segment in segments(path) {
        match segment {
            "." => {}
            ".." => drop(kept.pop()),
            _ => kept.push(segment),
        }
    }
    join(kept)
}
