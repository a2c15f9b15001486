//! What `scan` can look for.

/// A kind of personal data or secret that `scan` finds inside text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Detector {
    /// An e-mail address whose domain has a dot.
    Email,
    /// A payment card number with a known issuer prefix and a valid Luhn digit.
    Card,
    /// An IBAN with its country's length and valid check digits.
    Iban,
    /// A phone number that starts with `+`.
    Phone,
    /// A JSON Web Token, the credentials after `Bearer` or `Basic`, or a well-known service's key.
    Token,
    /// The password in a URL or a connection string, or a user name that stands alone in a URL.
    Url,
    /// A private key in PEM form.
    PrivateKey,
    /// An IPv4 or IPv6 address. A bare `scan` leaves it out, since versions can look the same.
    Ip,
    /// A US social security number, such as `219-09-9999`.
    Ssn,
    /// A punctuated phone number with no country code, such as `(415) 555-0123`.
    NationalPhone,
}

/// Each detector, with the word that asks for it.
pub const DETECTORS: &[(&str, Detector)] = &[
    ("email", Detector::Email),
    ("card", Detector::Card),
    ("iban", Detector::Iban),
    ("phone", Detector::Phone),
    ("token", Detector::Token),
    ("url", Detector::Url),
    ("private_key", Detector::PrivateKey),
    ("ip", Detector::Ip),
    ("ssn", Detector::Ssn),
    ("national_phone", Detector::NationalPhone),
];

/// Some detectors, one bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DetectorSet(pub u16);

impl DetectorSet {
    /// What a bare `scan` looks for.
    pub const USUAL: Self = Self(((1 << DETECTORS.len()) - 1) & !(1 << Detector::Ip as u16));

    /// Whether `detector` is in the set.
    pub const fn has(self, detector: Detector) -> bool {
        self.0 >> detector as u16 & 1 == 1
    }
}

impl FromIterator<Detector> for DetectorSet {
    fn from_iter<I: IntoIterator<Item = Detector>>(detectors: I) -> Self {
        Self(detectors.into_iter().fold(0, |bits, detector| bits | 1 << detector as u16))
    }
}
