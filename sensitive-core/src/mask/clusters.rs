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
    match bytes.last_chunk() {
        Some(last) => {
            bytes.as_chunks().0.iter().fold(flags(last), |all, word| all | flags(word))
                & (ONES << 7)
                == 0
        }
        None => bytes.iter().all(|&byte| byte.is_ascii() && byte != b'\r'),
    }
}

/// Composed Latin, Greek and Cyrillic, kana, common Han and Hangul syllables: no two of these join.
fn stands_alone(c: char) -> bool {
    c != '\r'
        && matches!(c, '\0'..='\u{2ff}' | '\u{370}'..='\u{482}' | '\u{3041}'..='\u{3096}' | '\u{30a1}'..='\u{30ff}' | '\u{4e00}'..='\u{9fff}' | '\u{ac00}'..='\u{d7a3}')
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
        if is_bytewise(text) || text.chars().all(stands_alone) {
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
        for c in ('\0'..=char::MAX).filter(|&c| stands_alone(c)) {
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
