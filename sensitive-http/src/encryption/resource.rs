//! Which resource an entity tag is for.

use aws_lc_rs::digest::{SHA256, digest};
use http::{HeaderValue, Uri};

const DIGEST_LEN: usize = 12;

/// Digests of a path and of its query, short enough to travel inside a tag.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Resource {
    pub path: [u8; DIGEST_LEN],
    query: [u8; DIGEST_LEN],
}

impl Resource {
    pub(super) fn of(target: &Uri) -> Self {
        Self::new(target.path(), target.query().unwrap_or_default())
    }

    /// What a `Location` or `Content-Location` names, whatever its host.
    pub(super) fn located(reference: &HeaderValue, base: &Uri) -> Option<Self> {
        let (path, query) = resolve(reference.to_str().ok()?, base.path());
        Some(Self::new(&path, query))
    }

    fn new(path: &str, query: &str) -> Self {
        let short = |text: &str| {
            let whole = digest(&SHA256, text.as_bytes());
            std::array::from_fn(|index| whole.as_ref()[index])
        };
        Self { path: short(path), query: short(query) }
    }

    pub(super) fn write(&self, out: &mut Vec<u8>) {
        out.extend([self.path, self.query].as_flattened());
    }

    /// The resource at the start of `bytes`, and the rest.
    pub(super) fn read(bytes: &[u8]) -> Option<(Self, &[u8])> {
        let (&path, rest) = bytes.split_first_chunk()?;
        let (&query, rest) = rest.split_first_chunk()?;
        Some((Self { path, query }, rest))
    }
}

/// The path and query of a reference (RFC 3986, section 5.2).
fn resolve<'a>(reference: &'a str, base_path: &str) -> (String, &'a str) {
    let reference = reference.split_once('#').map_or(reference, |(before, _)| before);
    let (path, query) = reference.split_once('?').unwrap_or((reference, ""));
    let from_host = path
        .split_once("//")
        .filter(|(scheme, _)| scheme.is_empty() || scheme.ends_with(':') && !scheme.contains('/'));
    let absolute = match from_host {
        Some((_, rest)) => rest.find('/').map_or("/", |start| &rest[start..]).to_owned(),
        None if path.starts_with('/') => path.to_owned(),
        None if path.is_empty() => base_path.to_owned(),
        None => format!("{}/{path}", base_path.rsplit_once('/').unwrap_or_default().0),
    };
    let mut segments = Vec::new();
    for segment in absolute.split('/').skip(1) {
        match segment {
            "." => {}
            ".." => drop(segments.pop()),
            _ => segments.push(segment),
        }
    }
    if absolute.ends_with("/.") || absolute.ends_with("/..") {
        segments.push("");
    }
    (format!("/{}", segments.join("/")), query)
}
