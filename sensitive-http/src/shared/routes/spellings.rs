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
    if is_unambiguous(path) {
        return Some(all);
    }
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

fn is_unambiguous(path: &str) -> bool {
    !path.bytes().any(|byte| matches!(byte, b'%' | b'\\' | b';'))
        && !segments(path).any(|segment| matches!(segment, "" | "." | ".."))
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

/// Whether `path` surely has no other reading, not even in another case. Most paths have none.
pub(super) fn is_the_only(path: &str) -> bool {
    let doubtful =
        |pair: &[u8]| matches!(pair, [b'/', b'/' | b'.'] | [_, b'%' | b'\\' | b';' | b'A'..=b'Z']);
    path.starts_with('/') && !path.ends_with('/') && !path.as_bytes().windows(2).any(doubtful)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_rewrite_changes_a_path_that_is_said_to_have_one_reading() {
        let mut paths = vec![String::new()];
        for _ in 0..5 {
            let pieces = ["", "/", ".", "a", "A", ";", "\\", "%2e"];
            paths =
                paths.iter().flat_map(|path| pieces.map(|next| format!("{path}{next}"))).collect();
        }
        paths.retain(|path| is_the_only(path));
        assert!(paths.contains(&"/a./a".to_owned()));
        for path in paths {
            assert_eq!(path.to_lowercase(), path);
            assert!(REWRITES.iter().all(|rewrite| rewrite(&path) == path), "{path}");
        }
    }
}
