//! The one call that users make, and what it gives them.

use std::fmt;

use sensitive_core::Rules;
use tracing_core::Subscriber;
use tracing_subscriber::fmt::{self as stock, FormatEvent, FormatFields, MakeWriter};
use tracing_subscriber::registry::LookupSpan;
use tracing_subscriber::{Layer, Registry};

use crate::masking::Policy;
use crate::output::{EventFormat, FieldFormat};

/// Adds [`mask_with`](Self::mask_with) to `tracing_subscriber::fmt()` and to
/// `tracing_subscriber::fmt::layer()`.
///
/// ```
/// use sensitive_core::Rules;
/// use sensitive_tracing::MaskWith;
/// use tracing_subscriber::{filter::LevelFilter, fmt, prelude::*};
///
/// tracing_subscriber::registry()
///     .with(fmt::layer().compact().mask_with(Rules::common()).with_filter(LevelFilter::INFO))
///     .init();
/// ```
pub trait MaskWith: Sealed {
    /// The subscriber or layer, inside a [`Masked`].
    type Output;

    /// Applies `rules` to every field and message before the formatter sees it.
    ///
    /// Choose the format and the writer first. What this returns has no such settings, so nothing
    /// that follows can undo a part of the masking:
    ///
    /// ```compile_fail,E0599
    /// # use sensitive_core::Rules;
    /// # use sensitive_tracing::MaskWith;
    /// tracing_subscriber::fmt().mask_with(Rules::common()).json().init();
    /// ```
    ///
    /// ```compile_fail,E0599
    /// # use sensitive_core::Rules;
    /// # use sensitive_tracing::MaskWith;
    /// # use tracing_subscriber::fmt::{self, format::DefaultFields};
    /// let layer = fmt::layer::<tracing_subscriber::Registry>().mask_with(Rules::common());
    /// layer.fmt_fields(DefaultFields::new());
    /// ```
    fn mask_with(self, rules: Rules) -> Self::Output;
}

pub trait Sealed {}

/// A subscriber or layer that is given only masked values. [`MaskWith::mask_with`] makes one.
///
/// From `fmt()` it is a whole subscriber, and from `fmt::layer()` it is a layer.
///
/// ```
/// use sensitive_core::Rules;
/// use sensitive_tracing::MaskWith;
///
/// let subscriber = tracing_subscriber::fmt().with_test_writer().mask_with(Rules::common());
/// tracing::subscriber::with_default(subscriber, || tracing::info!(token = "abc123"));
/// ```
#[must_use = "nothing is logged until this is installed, as with `init()`"]
pub struct Masked<T> {
    pub(crate) inner: T,
    pub(crate) policy: Policy,
}

impl<T> fmt::Debug for Masked<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Masked").finish_non_exhaustive()
    }
}

impl<N, E, F, W> Sealed for stock::SubscriberBuilder<N, E, F, W> {}

impl<N, E, F, W> MaskWith for stock::SubscriberBuilder<N, E, F, W>
where
    N: for<'w> FormatFields<'w> + Send + Sync + 'static,
    E: FormatEvent<Registry, FieldFormat<N, Registry>> + Send + Sync + 'static,
    W: for<'w> MakeWriter<'w> + Send + Sync + 'static,
    F: Layer<stock::Formatter<FieldFormat<N, Registry>, EventFormat<E>, W>> + Send + Sync + 'static,
{
    type Output = Masked<stock::Subscriber<FieldFormat<N, Registry>, EventFormat<E>, F, W>>;

    fn mask_with(self, rules: Rules) -> Self::Output {
        let builder = self.map_fmt_fields(FieldFormat::new).map_event_format(EventFormat);
        Masked { inner: builder.finish(), policy: Policy::new(rules) }
    }
}

impl<S, N, E, W> Sealed for stock::Layer<S, N, E, W> {}

impl<S, N, E, W> MaskWith for stock::Layer<S, N, E, W>
where
    S: Subscriber + for<'a> LookupSpan<'a>,
    N: for<'w> FormatFields<'w> + 'static,
    E: FormatEvent<S, FieldFormat<N, S>> + 'static,
    W: for<'w> MakeWriter<'w> + 'static,
{
    type Output = Masked<stock::Layer<S, FieldFormat<N, S>, EventFormat<E>, W>>;

    fn mask_with(self, rules: Rules) -> Self::Output {
        let inner = self.map_fmt_fields(FieldFormat::new).map_event_format(EventFormat);
        Masked { inner, policy: Policy::new(rules) }
    }
}
