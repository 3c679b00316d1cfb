//! The request and its settings. Its searches are in the files named after them.

use std::fmt::{self, Display};
use std::sync::Arc;
use std::time::Duration;

use minchain_core::{BigUint, Chain, Costs, Limits, Op, Ops};
use minchain_search::papers::{Bound, Thurber};
use minchain_search::{all, graph};

use crate::{BoundingSequence, Engine, repeats};

/// A limit on the depth.
#[derive(Clone, Copy, Debug)]
pub(crate) enum MaxDepth {
    /// The least that the targets allow.
    Least,
    Steps(usize),
}

impl Display for MaxDepth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Least => f.write_str("min"),
            Self::Steps(steps) => steps.fmt(f),
        }
    }
}

/// What kind of chain to look for, and how. The default asks for shortest addition chains.
///
/// Keep one request for many targets, on any number of threads: its searches and those of its clones
/// share the tables that they compute. A setting that does not apply to a search is an
/// [`Error::Unsupported`](crate::Error::Unsupported), never ignored.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Request {
    pub(crate) ops: Ops,
    pub(crate) engine: Engine,
    pub(crate) star: bool,
    pub(crate) exact: bool,
    pub(crate) costs: Option<Costs>,
    pub(crate) max_depth: Option<MaxDepth>,
    pub(crate) modulus: Option<BigUint>,
    pub(crate) max_temporaries: Option<usize>,
    pub(crate) start: Option<Arc<Chain>>,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) seed: Option<u64>,
    pub(crate) alpha: Option<usize>,
    pub(crate) vertical: Option<BoundingSequence>,
    pub(crate) slant: Option<BoundingSequence>,
    #[cfg(feature = "ilp")]
    pub(crate) solver: Option<crate::IlpSolver>,
    pub(crate) graph: Arc<graph::Solver>,
    pub(crate) all: Arc<all::Solver>,
}

impl Request {
    /// A request for shortest addition chains.
    pub fn new() -> Self {
        Self::default()
    }

    /// The steps allowed.
    pub fn ops(self, ops: Ops) -> Self {
        Self { ops, ..self }
    }

    /// The algorithm.
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Lets only star chains compete, in which each step uses the element just before it.
    pub fn star(self, star: bool) -> Self {
        Self { star, all: Arc::new(all::Solver::new().with_star(star)), ..self }
    }

    /// Searches until the answer is proved, beyond the [default sizes](crate::sizes). Targets must
    /// then be below 2^64.
    pub fn exact(self, exact: bool) -> Self {
        Self { exact, ..self }
    }

    /// Minimizes the total of these costs, in place of the length.
    pub fn costs(self, costs: Costs) -> Self {
        Self { costs: Some(costs), ..self }
    }

    /// Allows at most `depth` steps on any path from 1.
    pub fn max_depth(self, depth: usize) -> Self {
        Self { max_depth: Some(MaxDepth::Steps(depth)), ..self }
    }

    /// Allows only the least depth that the targets can have, in place of [`Self::max_depth`].
    pub fn least_depth(self) -> Self {
        Self { max_depth: Some(MaxDepth::Least), ..self }
    }

    /// Assumes that x^`modulus` = 1, so that the chain may end at any positive exponent that is
    /// congruent to the target. The lower bound then holds for all those exponents.
    ///
    /// ```
    /// use minchain::{Limits, Request};
    ///
    /// let solution = Request::new().modulo(66u8).find(62u8, &Limits::default())?;
    /// assert_eq!(solution.chain().to_string(), "1, 2, 4, 8, 16, 32, 64, 128");
    /// assert!(solution.is_optimal());
    /// # Ok::<(), minchain::Error>(())
    /// ```
    pub fn modulo(self, modulus: impl Into<BigUint>) -> Self {
        Self { modulus: Some(modulus.into()), ..self }
    }

    /// Allows only chains whose generated code needs at most `most` [temporaries](Chain::temporaries).
    ///
    /// The answer is proved only if it costs no more than the best chain without this limit.
    pub fn max_temporaries(self, most: usize) -> Self {
        Self { max_temporaries: Some(most), ..self }
    }

    /// Starts from `chain`, which must end at the target. The answer costs no more, unless `chain`
    /// breaks the limit on depth or on temporaries: then it only seeds the search.
    ///
    /// A number that it holds twice is kept once, so the sum of two copies counts as a squaring.
    pub fn start(self, chain: Chain) -> Self {
        Self { start: Some(Arc::new(repeats::merged(chain))), ..self }
    }

    /// Gives each search this long. A heuristic uses all of it, unless it meets its lower bound;
    /// a deadline in the [`Limits`] only ever stops a search.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Seeds the heuristics; 0 by default.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// The level down to which [`Engine::BahigKotb`] searches breadth first.
    pub fn alpha(self, level: usize) -> Self {
        Self { alpha: Some(level), ..self }
    }

    /// The vertical bounds of the papers' engines; the tightest proved ones by default.
    pub fn vertical(self, sequence: BoundingSequence) -> Self {
        Self { vertical: Some(sequence), ..self }
    }

    /// The slant bounds of the papers' engines; the tightest proved ones by default.
    pub fn slant(self, sequence: BoundingSequence) -> Self {
        Self { slant: Some(sequence), ..self }
    }

    /// Whether the engine cuts its exact search into rounds, which a checkpoint can keep.
    pub fn is_resumable(&self) -> bool {
        matches!(self.engine, Engine::Auto | Engine::Graph | Engine::BahigKotb | Engine::Search)
    }

    /// Names everything that can change a proved result, and nothing else, for a checkpoint.
    pub fn identity(&self) -> String {
        let Self { ops, engine, star, alpha, vertical, slant, .. } = self;
        let costs = self.costs.unwrap_or_default();
        let cost = |weight| costs.of_weight(weight);
        let named = [
            ("mul-cost", self.costs.map(|_| cost(costs.mul_weight()).to_string())),
            ("square-cost", self.costs.map(|_| cost(costs.square_weight()).to_string())),
            ("max-depth", self.max_depth.map(|depth| depth.to_string())),
            ("seed", self.seed.filter(|&seed| seed != 0).map(|seed| seed.to_string())),
            ("alpha", alpha.map(|level| level.to_string())),
            ("vertical", vertical.map(|sequence| sequence.to_string())),
            ("slant", slant.map(|sequence| sequence.to_string())),
            #[cfg(feature = "ilp")]
            ("solver", self.solver.map(|solver| solver.to_string())),
            ("modulo", self.modulus.as_ref().map(ToString::to_string)),
            ("max-temporaries", self.max_temporaries.map(|most| most.to_string())),
            ("start", self.start.as_deref().map(steps_text)),
        ];
        let given =
            named.into_iter().filter_map(|(name, value)| Some(format!(" {name}={}", value?)));
        format!("ops={ops} engine={engine} star={star}{}", given.collect::<String>())
    }

    /// The limits of one search: its time counts from now, and its rounds are kept apart from those
    /// for other `targets`.
    pub(crate) fn limits_for(&self, targets: &[impl Display], limits: &Limits) -> Limits {
        let scoped = limits.clone().within(targets);
        self.time_limit.into_iter().fold(scoped, Limits::with_time_limit)
    }

    /// The depth limit for `targets`.
    pub(crate) fn depth_limit(&self, targets: &[BigUint]) -> Option<usize> {
        self.max_depth.map(|limit| match limit {
            MaxDepth::Least => self.least_depth_of(targets),
            MaxDepth::Steps(steps) => steps,
        })
    }

    /// The least depth of a chain that answers for `targets`.
    pub(crate) fn least_depth_of(&self, targets: &[BigUint]) -> usize {
        let largest = targets.iter().max();
        largest.map_or(0, |target| minchain_heuristic::least_depth(&self.least_exponent(target)))
    }

    pub(crate) fn thurber(&self) -> Thurber {
        let bound = |choice: Option<BoundingSequence>| {
            choice.map_or(Bound::Tightest, |choice| {
                choice.sequence().map_or(Bound::Off, Bound::Sequence)
            })
        };
        Thurber::new()
            .with_vertical(bound(self.vertical))
            .with_slant(bound(self.slant))
            .with_star(self.star)
    }

    pub(crate) fn add_mul(&self) -> minchain_amc::Engine {
        minchain_amc::Engine::new().star_only(self.star)
    }

    pub(crate) fn gsamc(&self) -> minchain_amc::Gsamc {
        minchain_amc::Gsamc::new().star_only(self.star)
    }
}

/// A chain by the indices of its operands, since its values leave the costs and depth open.
fn steps_text(chain: &Chain) -> String {
    let steps = chain.steps().iter().map(|step| {
        format!("{}{}{}", step.left, if step.op == Op::Sub { '-' } else { '+' }, step.right)
    });
    steps.collect::<Vec<_>>().join(",")
}
