//! Why a model cannot be built or solved.

use crate::Solver;

/// Why there is no model, or no answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
pub enum IlpError {
    #[error("a sequence needs at least one target")]
    NoTargets,
    #[error("a target must be positive, and 0 is not")]
    ZeroTarget,
    #[error("no chain has a depth of at most {max_depth}: the least possible depth is {least}")]
    DepthTooSmall { max_depth: usize, least: usize },
    #[error(
        "the integer program would have {coefficients} coefficients or more, and the limit is \
         {limit}; use the direct search"
    )]
    ModelTooLarge { coefficients: u128, limit: u128 },
    #[error(
        "the integer program has {coefficients} coefficients, and microlp takes at most {limit}; \
         use the direct search, or the solver glpk, cbc or highs"
    )]
    TooLargeForMicrolp { coefficients: usize, limit: usize },
    #[error("there is no solver `{0}`; the solvers are microlp, glpk, cbc and highs")]
    UnknownSolver(String),
    #[error("the solver {solver} needs `{program}` on the PATH; {install}")]
    SolverMissing { solver: Solver, program: &'static str, install: &'static str },
    #[error("could not run the solver {solver}: {cause}")]
    Io { solver: Solver, cause: std::io::Error },
    #[error("the solver {solver} failed: {reason}")]
    SolverFailed { solver: Solver, reason: String },
    #[error("there is no model `{0}`; the models are strong and paper")]
    UnknownFormulation(String),
    #[error("the integer program needs a squaring to cost more than 0")]
    FreeSquarings,
}
