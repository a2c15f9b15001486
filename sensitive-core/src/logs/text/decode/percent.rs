//! `%3D`, as in URLs and forms.

pub(super) fn read(bytes: &[u8]) -> Option<(usize, char)> {
    super::hex_bytes(bytes, b"%")
}
