//! One full search, whose best walkers serve further requests for the same target.

use std::fmt;

use minchain_bounds::Floor;
use minchain_core::{BigUint, Chain, Limits, Ops, Solution, SolutionError};

use crate::anneal::{Lessons, Polish, Search};
use crate::options::MAX_BITS;
use crate::{HeuristicError, Options, least_depth};

/// A finished search, which keeps what it learnt about its target.
///
/// A request with other costs, limits or steps then needs only a short search of its own.
///
/// ```
/// use minchain_core::{BigUint, Limits};
/// use minchain_heuristic::{Options, Study};
///
/// let exponent = (BigUint::from(1u8) << 255) - 21u8;
/// let (options, limits) = (Options::default().with_level(2), Limits::default());
/// let study = Study::new(&exponent, &options, &limits)?;
/// let shallow = study.refine(&options.with_max_depth(258), 25, &limits)?;
/// assert!(study.solution().chain().length() <= 266 && shallow.chain().depth() <= 258);
/// # Ok::<(), minchain_heuristic::HeuristicError>(())
/// ```
#[derive(Clone)]
pub struct Study {
    solution: Solution,
    lessons: Lessons,
}

impl Study {
    /// Runs the same search as [`search`](crate::search).
    pub fn new(
        target: &BigUint,
        options: &Options,
        limits: &Limits,
    ) -> Result<Self, HeuristicError> {
        let (solution, lessons) = run(target, None, None, options, limits)?;
        Ok(Self { solution, lessons })
    }

    /// What that search found.
    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    /// A search under `options` that goes on from the study's best walkers, with `share` hundredths
    /// of the work that [`search`](crate::search) would do for them.
    ///
    /// The result depends on nothing but the study and these arguments. It costs no more than the
    /// study's own chain, if that is allowed. Raising the level of both never makes it worse.
    pub fn refine(
        &self,
        options: &Options,
        share: u32,
        limits: &Limits,
    ) -> Result<Solution, HeuristicError> {
        self.polish(None, options, share, limits)
    }

    /// The same as [`Self::refine`], with a `start` as in [`search_from`](crate::search_from).
    pub fn refine_from(
        &self,
        start: &Chain,
        options: &Options,
        share: u32,
        limits: &Limits,
    ) -> Result<Solution, HeuristicError> {
        self.polish(Some(start), options, share, limits)
    }

    fn polish(
        &self,
        start: Option<&Chain>,
        options: &Options,
        share: u32,
        limits: &Limits,
    ) -> Result<Solution, HeuristicError> {
        let polish = Polish { lessons: &self.lessons, share };
        Ok(run(self.solution.chain().target(), start, Some(polish), options, limits)?.0)
    }
}

impl fmt::Debug for Study {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Study").field("solution", &self.solution).finish_non_exhaustive()
    }
}

/// Checks a request, and runs its search.
pub(crate) fn run(
    target: &BigUint,
    start: Option<&Chain>,
    polish: Option<Polish>,
    options: &Options,
    limits: &Limits,
) -> Result<(Solution, Lessons), HeuristicError> {
    check(target, options)?;
    let lower = Floor::new(target, options.ops, options.costs).weight(0);
    let mut search = Search::new(target, options, limits, lower);
    if let Some(start) = start {
        if start.inputs() > 1 {
            return Err(HeuristicError::GivenPowers);
        }
        if start.target() != target {
            return Err(HeuristicError::WrongStart);
        }
        start.check_ops(options.ops).map_err(HeuristicError::StartHasForbiddenStep)?;
        search.start_from(start).map_err(SolutionError::from)?;
    }
    let found = search.run(polish).map_err(SolutionError::from)?;
    let max_temporaries = options.max_temporaries.unwrap_or(usize::MAX);
    let chain = found.chain.ok_or(HeuristicError::NoChainFits { max_temporaries })?;
    let solution =
        Solution::new(vec![target.clone()], options.ops, chain, options.costs, lower, found.stop)?;
    Ok((solution.with_stats(found.stats), found.lessons))
}

fn check(target: &BigUint, options: &Options) -> Result<(), HeuristicError> {
    match target.bits() {
        0 => return Err(HeuristicError::ZeroTarget),
        bits if bits > MAX_BITS => return Err(HeuristicError::TargetTooLarge { bits }),
        _ => {}
    }
    if ![Ops::Add, Ops::AddSub].contains(&options.ops) {
        return Err(HeuristicError::UnsupportedOps(options.ops));
    }
    if options.costs.has_free_squarings() {
        return Err(HeuristicError::FreeSquarings);
    }
    if options.max_temporaries == Some(0) && target.bits() > 1 {
        return Err(HeuristicError::NoChainFits { max_temporaries: 0 });
    }
    let least = least_depth(target);
    match options.max_depth {
        Some(max_depth) if max_depth < least => {
            Err(HeuristicError::DepthTooSmall { max_depth, least })
        }
        _ => Ok(()),
    }
}
