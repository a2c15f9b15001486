//! Fast paths for text in which each character is a cluster. Segmenting takes over three times
//! as long.

use super::{Split, back_bytes, front_bytes};

/// As [`super::split`], or `None` if two characters of `text` may join.
#[inline]
pub(super) fn split(text: &str, front: usize, back: usize) -> Option<Split<'_>> {
    let is_bytewise = is_bytewise(text);
    let count = if is_bytewise { text.len() } else { count_if_none_join(text)? };
    Some(match count.saturating_sub(front.saturating_add(back)) {
        0 => ("", count, ""),
        hidden if is_bytewise => (&text[..front], hidden, &text[front + hidden..]),
        hidden => {
            let (front, back) = (front_bytes(text, front), back_bytes(text, back));
            (&text[..front], hidden, &text[text.len() - back..])
        }
    })
}

/// Whether each byte is one cluster. CRLF is the only longer cluster in ASCII.
#[inline]
fn is_bytewise(text: &str) -> bool {
    const ONES: u64 = u64::MAX / 0xff;
    // A byte's top bit ends up set if it is not ASCII, or if taking CR from it leaves zero.
    let is_plain = |word: &[u8; 8]| {
        let word = u64::from_le_bytes(*word);
        (word | (word ^ (ONES * u64::from(b'\r'))).wrapping_sub(ONES)) & (ONES << 7) == 0
    };
    let bytes = text.as_bytes();
    bytes.last_chunk().is_some_and(is_plain) && bytes.as_chunks().0.iter().all(is_plain)
}

const CONTINUES: u8 = 0;
const STANDS_ALONE: u8 = 1;
const MAY_JOIN: u8 = 2;

/// What each byte says of its character.
const ROLES: [u8; 256] = {
    let (mut roles, mut byte) = ([MAY_JOIN; 256], 0);
    while byte < roles.len() {
        roles[byte] = match byte as u8 {
            b'\r' => MAY_JOIN,
            0x80..=0xbf => CONTINUES,
            // Composed Latin, Greek and Cyrillic, common Han, and most Hangul syllables.
            0..=0xcb | 0xce..=0xd1 | 0xe4..=0xe9 | 0xeb | 0xec => STANDS_ALONE,
            _ => MAY_JOIN,
        };
        byte += 1;
    }
    roles
};

/// The number of characters, if each is surely one cluster.
pub(in crate::mask) fn count_if_none_join(text: &str) -> Option<usize> {
    let roles = text.bytes().map(|byte| ROLES[usize::from(byte)]);
    let (count, seen) =
        roles.fold((0, 0), |(count, seen), role| (count + usize::from(role), seen | role));
    (seen & MAY_JOIN == 0).then_some(count)
}

#[cfg(test)]
mod tests {
    use super::super::split_any;
    use super::*;

    #[test]
    fn characters_that_stand_alone_never_join() {
        // One of each class that the segmentation rules tell apart among them.
        let neighbours = ['a', '\n', '©', '뀀', '뀁'];
        for c in ('\0'..=char::MAX).filter(|c| count_if_none_join(&c.to_string()).is_some()) {
            let text: String =
                neighbours.iter().flat_map(|&other| [c, other]).chain([c, c]).collect();
            assert_eq!(split(&text, 1, 2), Some(split_any(&text, 1, 2)), "{c:?}");
        }
    }

    #[test]
    fn an_odd_character_at_any_place_is_split_as_by_segmenting() {
        for (before, after) in (0..18).flat_map(|before| (0..10).map(move |after| (before, after)))
        {
            for odd in ["", "\r", "\r\n", "\u{e}", "\u{7f}", "é", "e\u{301}", "中"] {
                let text = format!("{}{odd}{}", "a".repeat(before), "b".repeat(after));
                for (front, back) in [(0, 0), (2, 4), (usize::MAX, 1)] {
                    assert_eq!(
                        super::super::split(&text, front, back),
                        split_any(&text, front, back)
                    );
                }
            }
        }
    }
}
