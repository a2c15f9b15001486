//! What a route encrypts.

use std::ops::BitOr;

use crate::shared::routes::Setting;

/// The parts of an exchange that a route encrypts. Combine them with `|`.
///
/// Every protected route checks the request's integrity and freshness, whatever it encrypts.
///
/// ```
/// use sensitive_http::Protect;
///
/// assert_eq!(Protect::BODY | Protect::QUERY | Protect::RESPONSE, Protect::ALL);
/// assert_eq!(Protect::INTEGRITY | Protect::BODY, Protect::BODY);
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Protect {
    pub(super) body: bool,
    pub(super) query: bool,
    pub(super) response: bool,
}

impl Protect {
    /// The integrity and freshness check alone.
    pub const INTEGRITY: Self = Self { body: false, query: false, response: false };
    /// The request body must be encrypted.
    pub const BODY: Self = Self { body: true, ..Self::INTEGRITY };
    /// The query string must be encrypted.
    pub const QUERY: Self = Self { query: true, ..Self::INTEGRITY };
    /// The response body is encrypted.
    pub const RESPONSE: Self = Self { response: true, ..Self::INTEGRITY };
    /// The request body, the query string and the response body.
    pub const ALL: Self = Self { body: true, query: true, response: true };
}

impl BitOr for Protect {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self {
            body: self.body | other.body,
            query: self.query | other.query,
            response: self.response | other.response,
        }
    }
}

/// `None` is a route that the layer leaves alone.
impl Setting for Option<Protect> {
    fn strictest(self, other: Self) -> Self {
        self.into_iter().chain(other).reduce(BitOr::bitor)
    }
}
