//! All that a caller has said of a table.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use crate::cell::CellType;
use crate::filter::Filter;

#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub table: String,
    pub key: String,
    pub columns: Vec<ColumnRequest>,
    /// `from` had no column of its own. A builder cannot fail, so the first call does.
    pub stray_from: bool,
    pub filters: Vec<(String, Filter)>,
    pub batch_size: usize,
    pub pause: Duration,
    pub progress: Option<Progress>,
    pub allow_triggers: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct ColumnRequest {
    pub name: String,
    pub cells: CellType,
    pub from: Option<String>,
}

#[derive(Clone)]
pub(crate) struct Progress(pub Arc<dyn Fn(u64, u64) + Send + Sync>);

impl fmt::Debug for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}
