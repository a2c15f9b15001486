//! The quick test at start-up.

use super::{Job, Rows};
use crate::cell::Goal;
use crate::db::Database;
use crate::error::{Error, ErrorKind};
use crate::plan::Target;
use crate::request::Request;
use crate::status::Problem;
use crate::value::Value;

/// How many rows are read from each end, where the oldest and the newest usually are.
const SAMPLE_ROWS: usize = 100;

/// The width of MySQL's `text`.
const ROOMY_WIDTH: u64 = 65_535;

impl Job {
    /// The old columns are left out, since they may have been dropped.
    pub async fn for_check(request: &Request, db: Database) -> Result<Self, Error> {
        let mut request = Request { batch_size: SAMPLE_ROWS, ..request.clone() };
        request.columns.iter_mut().for_each(|column| column.from = None);
        Self::new(&request, db).await
    }

    pub async fn check(self) -> Result<(), Error> {
        let mut sample = Vec::new();
        for end in [Rows::First, Rows::Last] {
            self.read(&end, |row| sample.push(row)).await?;
        }
        self.plan.targets.iter().try_for_each(|target| {
            let checked = self.check_width(target).and_then(|()| self.check_cells(target, &sample));
            checked.map_err(|error| error.in_column(&target.column.name))
        })
    }

    fn check_width(&self, target: &Target) -> Result<(), Error> {
        let Some(width) = target.column.width else { return Ok(()) };
        let cause = match target.cells.least_width {
            Some(least) if width < least as u64 => format!("its shortest token has {least}"),
            _ if self.plan.catalog.cuts_text && width < ROOMY_WIDTH => {
                "outside strict mode the database cuts a longer token with no error".into()
            }
            _ => return Ok(()),
        };
        let message = format!("it holds {width} characters, and {cause}; make it `text`");
        Err(Error::new(ErrorKind::TooNarrow, message))
    }

    fn check_cells(&self, target: &Target, sample: &[Vec<Value>]) -> Result<(), Error> {
        let (mut any_opened, mut damaged) = (false, None);
        for row in sample {
            let Some(cell) = target.cell(row).text() else { continue };
            let finding = self.plan.examine(target, row, Goal::Report);
            let error = |kind, problem| {
                let (key, id) = (&self.plan.key().name, row[0].to_text());
                let keys: String = finding.keys.iter().map(|key| format!(" (key {key})")).collect();
                Error::new(kind, format!("the cell at {key} {id}{keys} {problem}"))
            };
            let is_full = target.column.width == Some(cell.len() as u64);
            match finding.problem {
                Some(problem @ Problem::Plaintext) => {
                    return Err(error(ErrorKind::Plaintext, problem));
                }
                Some(problem @ (Problem::UnknownKey | Problem::WrongIndex)) => {
                    return Err(error(ErrorKind::WrongKey, problem));
                }
                Some(Problem::Unreadable) if is_full => {
                    return Err(error(ErrorKind::TooNarrow, Problem::TooNarrow));
                }
                Some(problem @ Problem::Unreadable) => {
                    damaged.get_or_insert_with(|| error(ErrorKind::WrongKey, problem));
                }
                _ => any_opened = true,
            }
        }
        // One damaged row must not keep a whole service from starting.
        damaged.filter(|_| !any_opened).map_or(Ok(()), Err)
    }
}
