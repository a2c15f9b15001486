//! The kinds of punctuation that a text holds. One pass finds them, and a stage that needs a kind
//! that is missing does not run.

#[derive(Clone, Copy)]
pub(super) struct Marks(u16);

impl Marks {
    pub(super) const SIGN: Self = Self(1);
    pub(super) const QUOTE: Self = Self(1 << 1);
    pub(super) const DELIMITER: Self = Self(1 << 2);
    pub(super) const DASH: Self = Self(1 << 3);
    pub(super) const SPACE: Self = Self(1 << 4);
    pub(super) const TAG: Self = Self(1 << 5);
    pub(super) const BRACKET: Self = Self(1 << 6);
    pub(super) const LINE_END: Self = Self(1 << 7);
    pub(super) const ESCAPE: Self = Self(1 << 8);

    /// A quote, the end of a list, or the `y` of `BY`.
    pub(super) const SQL: Self = Self(1 << 9);

    const BYTES: [(Self, &[u8]); 10] = [
        (Self::SIGN, b"=:"),
        (Self::QUOTE, b"\"'"),
        (Self::DELIMITER, b",;|\t"),
        (Self::DASH, b"-"),
        (Self::SPACE, b" "),
        (Self::TAG, b"<"),
        (Self::BRACKET, b"[{"),
        (Self::LINE_END, b"\n"),
        (Self::ESCAPE, b"%\\&#^\x1b"),
        (Self::SQL, b"\"')yY"),
    ];

    #[inline]
    pub(super) fn of(text: &str) -> Self {
        static OF_BYTE: [u16; 256] = {
            let (mut table, mut row) = ([0; 256], 0);
            while row < Marks::BYTES.len() {
                let (mark, mut bytes) = Marks::BYTES[row];
                while let [byte, rest @ ..] = bytes {
                    table[*byte as usize] |= mark.0;
                    bytes = rest;
                }
                row += 1;
            }
            table
        };
        let add = |marks, bytes: &[u8]| {
            bytes.iter().fold(marks, |marks, &byte| marks | OF_BYTE[usize::from(byte)])
        };
        let (words, rest) = text.as_bytes().as_chunks::<8>();
        Self(words.iter().fold(add(0, rest), |marks, word| add(marks, word)))
    }

    pub(super) const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline]
    pub(super) const fn has_any(self, some: Self) -> bool {
        self.0 & some.0 != 0
    }

    #[inline]
    pub(super) const fn has(self, all: Self) -> bool {
        self.0 & all.0 == all.0
    }
}
