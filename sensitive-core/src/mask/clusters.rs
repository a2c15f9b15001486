//! Grapheme clusters, with short cuts for text in which no characters join.

use unicode_segmentation::{Graphemes, UnicodeSegmentation};

/// Whether each byte is one cluster. CRLF is the only longer cluster in ASCII.
#[inline]
pub(super) fn is_bytewise(text: &str) -> bool {
    const ONES: u64 = u64::MAX / 0xff;
    // A byte's top bit ends up set if it is not ASCII, or if taking CR from it leaves zero.
    let flags = |word: &[u8; 8]| {
        let word = u64::from_le_bytes(*word);
        word | (word ^ (ONES * u64::from(b'\r'))).wrapping_sub(ONES)
    };
    let bytes = text.as_bytes();
    let is_plain = |word| flags(word) & (ONES << 7) == 0;
    match bytes.last_chunk() {
        Some(last) => is_plain(last) && bytes.as_chunks().0.iter().all(is_plain),
        None => bytes.iter().all(|&byte| byte.is_ascii() && byte != b'\r'),
    }
}

/// Composed Latin, Greek and Cyrillic, kana, common Han and Hangul syllables: no two of these join.
fn stands_alone(c: char) -> bool {
    c != '\r'
        && matches!(c, '\0'..='\u{2ff}' | '\u{370}'..='\u{482}' | '\u{3041}'..='\u{3096}' | '\u{30a1}'..='\u{30ff}' | '\u{4e00}'..='\u{9fff}' | '\u{ac00}'..='\u{d7a3}')
}

/// What each byte adds to a count of characters. A byte that may start a character that joins
/// another adds `MAY_JOIN`.
const WEIGHTS: [u64; 256] = {
    let mut weights = [0; 256];
    let mut byte = 0;
    while byte < weights.len() {
        weights[byte] = match byte as u8 {
            b'\r' => MAY_JOIN,
            0x80..=0xbf => 0,
            0..=0xcb | 0xce..=0xd1 | 0xe4..=0xe9 | 0xeb | 0xec => 1,
            _ => MAY_JOIN,
        };
        byte += 1;
    }
    weights
};
const MAY_JOIN: u64 = 1 << 32;

/// The number of characters, if each is one cluster. Most texts need no decoding to tell.
#[inline]
pub(super) fn count_if_none_join(text: &str) -> Option<usize> {
    if text.len() < 1 << 31 {
        let weight: u64 = text.bytes().map(|byte| WEIGHTS[usize::from(byte)]).sum();
        if weight < MAY_JOIN {
            return usize::try_from(weight).ok();
        }
    }
    text.chars().try_fold(0, |count, c| stands_alone(c).then_some(count + 1))
}

/// The length in bytes of the first `count` characters.
#[inline]
pub(super) fn front_bytes(text: &str, count: usize) -> usize {
    let mut rest = text.chars();
    rest.by_ref().take(count).for_each(drop);
    text.len() - rest.as_str().len()
}

/// The length in bytes of the last `count` characters.
#[inline]
pub(super) fn back_bytes(text: &str, count: usize) -> usize {
    let mut rest = text.chars();
    rest.by_ref().rev().take(count).for_each(drop);
    text.len() - rest.as_str().len()
}

#[derive(Clone)]
pub(super) enum Clusters<'a> {
    /// Each character of what is left is a cluster.
    Chars(&'a str),
    Segmented(Graphemes<'a>),
}

impl<'a> Clusters<'a> {
    #[inline]
    pub(super) fn new(text: &'a str) -> Self {
        if is_bytewise(text) || count_if_none_join(text).is_some() {
            Self::Chars(text)
        } else {
            Self::Segmented(text.graphemes(true))
        }
    }
}

impl<'a> Iterator for Clusters<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        match self {
            Self::Chars(rest) => {
                let cluster;
                (cluster, *rest) = rest.split_at(rest.chars().next()?.len_utf8());
                Some(cluster)
            }
            Self::Segmented(rest) => rest.next(),
        }
    }

    fn count(self) -> usize {
        match self {
            Self::Chars(rest) => rest.chars().count(),
            Self::Segmented(rest) => rest.count(),
        }
    }
}

impl DoubleEndedIterator for Clusters<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        match self {
            Self::Chars(rest) => {
                let cluster;
                (*rest, cluster) = rest.split_at(rest.char_indices().next_back()?.0);
                Some(cluster)
            }
            Self::Segmented(rest) => rest.next_back(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn characters_that_stand_alone_never_join() {
        // One of each class that the segmentation rules tell apart among them.
        let neighbours = ['a', '\n', '©', '가', '각'];
        for c in ('\0'..=char::MAX).filter(|c| count_if_none_join(&c.to_string()) == Some(1)) {
            let text: String =
                neighbours.iter().flat_map(|&other| [c, other]).chain([c, c]).collect();
            assert_eq!(text.graphemes(true).count(), text.chars().count(), "{c:?}");
        }
    }

    #[test]
    fn the_word_test_finds_every_odd_byte_at_every_place() {
        for length in 1..=25 {
            for at in 0..length {
                for c in '\0'..='\u{100}' {
                    let text = format!("{}{c}{}", "a".repeat(at), "\u{e}".repeat(length - at - 1));
                    assert_eq!(is_bytewise(&text), c.is_ascii() && c != '\r', "{text:?}");
                }
            }
        }
    }
}
