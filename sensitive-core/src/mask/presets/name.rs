//! `name`: the first character of each word.

use unicode_segmentation::UnicodeSegmentation;

use crate::mask::Buffer;

/// Any text fits.
pub(super) fn write(text: &str, symbol: char, out: &mut Buffer) -> Option<()> {
    let is_space = |cluster: &str| cluster.chars().all(char::is_whitespace);
    let mut clusters = text.graphemes(true).peekable();
    let mut starts_word = true;
    while let Some(cluster) = clusters.next() {
        let space = is_space(cluster);
        if space || (starts_word && clusters.peek().is_some_and(|next| !is_space(next))) {
            out.push_str(cluster);
        } else {
            out.push(symbol);
        }
        starts_word = space;
    }
    Some(())
}

pub(super) fn recognizes(text: &str, symbol: char) -> bool {
    let mut again = Buffer::new();
    write(text, symbol, &mut again);
    again.as_str() == text && text.contains(symbol)
}
