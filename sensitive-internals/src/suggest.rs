//! Finds the word that a mistyped one was meant to be.

/// The known word nearest to `typed`, if one is near enough to be a slip of the hand.
///
/// ```
/// use sensitive_internals::suggest::nearest;
///
/// assert_eq!(nearest("emial", ["email", "name"]), Some("email"));
/// assert_eq!(nearest("keepFront", ["keep_back", "keep_front"]), Some("keep_front"));
/// assert_eq!(nearest("colour", ["email", "name"]), None);
/// ```
pub fn nearest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = typed.to_lowercase();
    let distances = known.into_iter().map(|word| (strsim::osa_distance(&typed, word), word));
    let near = distances.filter(|(distance, word)| *distance <= word.len().div_ceil(3));
    near.min_by_key(|(distance, _)| *distance).map(|(_, word)| word)
}
