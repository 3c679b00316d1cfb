//! The request: its options, and which of them go together. Its searches are in `tasks`.

pub(crate) mod choices;
pub(crate) mod options;
mod rules;
pub(crate) mod setting;
pub mod sizes;
pub(crate) mod value;

use std::fmt::Display;
use std::sync::Arc;
use std::time::Duration;

use minchain_core::{BigUint, Chain, Costs, Given, Limits, Ops, Scope};
use minchain_search::{all, graph};

use self::choices::{BoundingSequence, Engine, MaxDepth};
use self::options::{OptionInfo, Settings};
use self::value::Value;
use crate::Error;
use crate::search::merge;

/// The solvers that keep tables from one search to the next.
#[derive(Debug)]
pub(crate) struct Solvers {
    pub(crate) graph: graph::Solver,
    pub(crate) all: all::Solver,
    pub(crate) stars: all::Solver,
}

impl Default for Solvers {
    fn default() -> Self {
        let stars = all::Solver::new().with_star(true);
        Self { graph: graph::Solver::new(), all: all::Solver::new(), stars }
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
    pub(crate) settings: Settings,
    pub(crate) solvers: Arc<Solvers>,
}

impl Request {
    /// A request for shortest addition chains.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets an [option](OptionInfo::ALL) by its name, as every front end does.
    ///
    /// ```
    /// use minchain::{Limits, Request};
    ///
    /// let request = Request::new().set("ops", "add-sub")?.set("max-depth", "min")?;
    /// assert_eq!(request.find(31u8, &Limits::default())?.chain().length(), 8);
    /// assert!(Request::new().set("effort", "10").is_err());
    /// # Ok::<(), minchain::Error>(())
    /// ```
    pub fn set(mut self, name: &str, value: impl Into<Value>) -> Result<Self, Error> {
        let option = OptionInfo::named(name).ok_or(Error::UnknownOption { name: name.into() })?;
        let (settings, value) = (&mut self.settings, value.into());
        let invalid =
            |reason| Error::InvalidValue { keyword: option.keyword, value: value.text(), reason };
        (option.read)(settings, &value).map_err(invalid)?;
        if settings.mul_cost.or(settings.square_cost).is_some() {
            let mul = *settings.mul_cost.get_or_insert(1.into());
            settings.square_cost.get_or_insert(1.into());
            Costs::new(mul, mul).map_err(|error| invalid(error.to_string()))?;
        }
        Ok(self)
    }

    /// The options as they were given.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub(crate) fn with(mut self, change: impl FnOnce(&mut Settings)) -> Self {
        change(&mut self.settings);
        self
    }

    /// The steps allowed.
    pub fn ops(self, ops: Ops) -> Self {
        self.with(|settings| settings.ops = Some(ops))
    }

    /// The algorithm.
    pub fn engine(self, engine: Engine) -> Self {
        self.with(|settings| settings.engine = Some(engine))
    }

    /// Lets only star chains compete, in which each step uses the element just before it.
    pub fn star(self, star: bool) -> Self {
        self.with(|settings| settings.star = star)
    }

    /// Searches until the answer is proved, beyond the [default sizes](crate::sizes). Targets must
    /// then be below 2^64.
    pub fn exact(self, exact: bool) -> Self {
        self.with(|settings| settings.exact = exact)
    }

    /// Minimizes the total of these costs, in place of the length.
    pub fn costs(self, costs: Costs) -> Self {
        let [mul, square] =
            [costs.mul_weight(), costs.square_weight()].map(|it| costs.of_weight(it));
        self.with(|settings| (settings.mul_cost, settings.square_cost) = (Some(mul), Some(square)))
    }

    /// Allows at most `depth` steps on any path from 1.
    pub fn max_depth(self, depth: usize) -> Self {
        self.with(|settings| settings.max_depth = Some(MaxDepth::Steps(depth)))
    }

    /// Allows only the least depth that the targets can have, in place of [`Self::max_depth`].
    pub fn least_depth(self) -> Self {
        self.with(|settings| settings.max_depth = Some(MaxDepth::Least))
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
        self.with(|settings| settings.modulo = Some(modulus.into()))
    }

    /// Allows only chains whose generated code needs at most `most` [temporaries](Chain::temporaries).
    ///
    /// The answer is proved only if it costs no more than the best chain without this limit.
    pub fn max_temporaries(self, most: usize) -> Self {
        self.with(|settings| settings.max_temporaries = Some(most))
    }

    /// Starts from `chain`, which must end at the target, or hold a sequence's. The answer costs no more, unless `chain`
    /// breaks the limit on depth or on temporaries: then it only seeds the search.
    pub fn start(self, chain: Chain) -> Self {
        self.with(|settings| settings.start = Some(Arc::new(merge::without_repeats(chain))))
    }

    /// Gives each search this long. A heuristic uses all of it, unless it meets its lower bound;
    /// a deadline in the [`Limits`] only ever stops a search.
    pub fn time_limit(self, limit: Duration) -> Self {
        self.with(|settings| settings.time_limit = Some(limit))
    }

    /// Seeds the heuristics; 0 by default.
    pub fn seed(self, seed: u64) -> Self {
        self.with(|settings| settings.seed = Some(seed))
    }

    /// The level down to which [`Engine::BahigKotb`] searches breadth first.
    pub fn alpha(self, level: usize) -> Self {
        self.with(|settings| settings.alpha = Some(level))
    }

    /// The vertical bounds of the papers' engines; the tightest proved ones by default.
    pub fn vertical(self, sequence: BoundingSequence) -> Self {
        self.with(|settings| settings.vertical = Some(sequence))
    }

    /// The slant bounds of the papers' engines; the tightest proved ones by default.
    pub fn slant(self, sequence: BoundingSequence) -> Self {
        self.with(|settings| settings.slant = Some(sequence))
    }

    /// Trades time for length, from 1 to 9; 5 by default. Each level is about three times the work of
    /// the one below. Work is counted, so the chain is the same on every machine.
    pub fn effort(self, level: u8) -> Self {
        self.with(|settings| settings.effort = Some(level))
    }

    /// Takes x^`value` to be at hand for nothing, at `depth`. It may be called again for another.
    pub fn given(self, value: impl Into<BigUint>, depth: usize) -> Self {
        self.with(|settings| value::add_given(&mut settings.given, Given::new(value.into(), depth)))
    }

    /// Lets only continued-fraction chains compete among Lucas chains.
    pub fn continued_fraction(self, only: bool) -> Self {
        self.with(|settings| settings.continued_fraction = only)
    }

    /// Keeps a [table](Self::table) to the primes of its range.
    pub fn primes(self, only: bool) -> Self {
        self.with(|settings| settings.primes = only)
    }

    /// Names everything that can change a proved result, and nothing else, for a checkpoint.
    pub fn identity(&self) -> String {
        self.settings.identity()
    }

    /// The costs, unless the two that were [set](Self::set) have too fine a ratio.
    pub fn prices(&self) -> Result<Costs, Error> {
        match (self.settings.mul_cost, self.settings.square_cost) {
            (Some(mul), Some(square)) => Ok(Costs::new(mul, square)?),
            _ => Ok(Costs::default()),
        }
    }

    pub(crate) fn kind(&self) -> Ops {
        self.settings.ops.unwrap_or_default()
    }

    pub(crate) fn engine_name(&self) -> Engine {
        self.settings.engine.unwrap_or_default()
    }

    /// Among which chains of its kind the request looks.
    pub(crate) fn scope(&self) -> Scope {
        match (self.settings.star, self.settings.continued_fraction) {
            (true, _) => Scope::Star,
            (_, true) => Scope::ContinuedFraction,
            (false, false) => Scope::All,
        }
    }

    pub(crate) fn has_unequal_costs(&self) -> bool {
        self.settings.mul_cost != self.settings.square_cost
    }

    /// The least exponent that serves for `target`. A multiple of the modulus is served by the
    /// modulus itself, since no chain reaches 0.
    pub(crate) fn least_exponent(&self, target: &BigUint) -> BigUint {
        match self.settings.modulo.as_ref().filter(|modulus| modulus.bits() > 0) {
            Some(modulus) => (target + modulus - 1u8) % modulus + 1u8,
            None => target.clone(),
        }
    }

    /// The limits of one search: its time counts from now, and its rounds are kept apart from those
    /// for other `targets`.
    pub(crate) fn limits_for(&self, targets: &[impl Display], limits: &Limits) -> Limits {
        let scoped = limits.clone().within(targets);
        self.settings.time_limit.into_iter().fold(scoped, Limits::with_time_limit)
    }
}

/// A target for an exact search.
pub(crate) fn word(target: &BigUint) -> Result<u64, Error> {
    target.try_into().map_err(|_| Error::TooLargeForExact { bits: target.bits() })
}
