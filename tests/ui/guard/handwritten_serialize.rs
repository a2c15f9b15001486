use sensitive_core::{Sensitive, Serialize};

#[derive(Sensitive)]
struct Secret<T>(#[sensitive] T);

impl Serialize for Secret<u8> {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_u8(self.0)
    }
}

fn main() {}
