//! The log's line for each round.

use web_time::Instant;

use tracing::Level;

use super::{Report, Round};
use crate::{Limits, Stop};

/// Calls `run`, and logs how it ended. The many rounds within a unit are left out.
pub(super) fn logged(round: &dyn Round, limits: &Limits, run: impl FnOnce() -> Report) -> Report {
    if !tracing::enabled!(Level::INFO) || limits.is_within_a_unit() {
        return run();
    }
    let (question, units, start) = (round.question(), round.units(), Instant::now());
    tracing::debug!("round starts: {question}");
    let report = run();
    let (done, seconds) = (report.finished().count(), start.elapsed().as_secs_f64());
    let outcome = match (report.decisive(), report.check_complete()) {
        (Some(_), _) => "found",
        (None, Ok(())) if report.finished().any(|(_, it)| !it.data.is_empty()) => "complete",
        (None, Ok(())) => "none found",
        (None, Err(Stop::TimeLimit)) => "stopped by the time limit",
        (None, Err(Stop::Effort)) => "out of effort",
        (None, Err(_)) => "interrupted",
    };
    tracing::info!("round: {question}: {outcome}, after {done} of {units} units in {seconds:.3} s");
    report
}
