//! What an engine declares, and what it is handed to work on.

use std::ops::{ControlFlow, RangeInclusive};
use std::rc::Rc;

use minchain_core::{BigUint, Chain, Count, LengthTable, Limits, Ops, Scope, Solution};

use crate::request::options::{Key, Keys};
use crate::request::sizes::MOST_BITS;
use crate::search::best_known::{BestKnown, Ties};
use crate::search::budget::Run;
use crate::search::problem::Problem;
use crate::{BoundingValues, Bounds, Engine, Error, Request, Task};

/// The options that most searches for a cheapest chain take.
pub(super) const COMMON: Keys = {
    use Key::{Effort, MaxDepth, MulCost, Seed, SquareCost, Start};
    Keys::of(&[MulCost, SquareCost, MaxDepth, Start, Seed, Effort])
};

/// One stage of a search.
pub(crate) type Stage = fn(&mut Job) -> Result<(), Error>;
type Visit<'a> = &'a mut dyn FnMut(Chain) -> ControlFlow<()>;
type Answer<T> = Result<T, Error>;

/// How many targets a method takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Targets {
    One,
    Several,
    Any,
}

/// How much work a guess may take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Work {
    /// Little, since a proof follows, or since the time is up and a chain is still owed.
    Quick,
    /// The counted amount that the request's effort stands for.
    Standard,
}

/// An engine's declaration. Refusals, default proofs and a verdict's scope all follow from these.
#[allow(clippy::type_complexity, reason = "each signature is that of one task")]
pub(crate) struct Method {
    /// The values of the option `engine` under which it takes part.
    pub(crate) names: &'static [Engine],
    pub(crate) kinds: &'static [Ops],
    /// It stays out of a request that has an option that it neither takes nor needs.
    pub(crate) takes: Keys,
    pub(crate) needs: Keys,
    pub(crate) targets: Targets,
    pub(crate) most_bits: u64,
    /// Among which chains, or by what arithmetic, its bounds hold.
    pub(crate) scope: Scope,
    /// Which of two chains of one cost is the better.
    pub(crate) ties: Ties,
    /// Whether its proofs are cut into rounds, which a checkpoint can keep.
    pub(crate) has_rounds: bool,
    /// Whether it takes each depth limit by itself, so that no other search should come before it.
    pub(crate) is_alone: bool,
    /// No chain is shallower. Without it, that is ⌈log2⌉ of the largest exponent.
    pub(crate) least_depth: Option<fn(&Problem) -> usize>,
    /// Whether it can prove a request, with a depth limit or without; and if so, up to how many bits
    /// it does that without being asked to.
    pub(crate) proves: fn(&Request, bool) -> Option<u64>,

    /// Builds chains from the answers to [other requests](Job::ask).
    pub(crate) combine: Option<Stage>,
    /// The same at every depth limit, where those answers differ between the limits that get a search.
    pub(crate) combine_at_each_depth: Option<Stage>,
    /// Offers a chain after a counted amount of work. It offers one even if the time is up.
    pub(crate) guess: Option<fn(&mut Job, Work) -> Result<(), Error>>,
    /// Spends a counted amount of work on the best chain and its bound, where no proof is sought.
    pub(crate) improve: Option<Stage>,
    /// Searches until it has done all that it can for a proof, or the limits end it.
    pub(crate) prove: Option<Stage>,
    /// Uses time that is left over.
    pub(crate) linger: Option<Stage>,
    /// Offers chains that cost no more than the best one, and may be shallower.
    pub(crate) flatten: Option<Stage>,

    pub(crate) all: Option<fn(&Request, u64, &Limits, Visit) -> Answer<Count>>,
    pub(crate) count: Option<fn(&Request, u64, &Limits) -> Answer<Count>>,
    pub(crate) table: Option<fn(&Request, RangeInclusive<u64>, &Limits) -> Answer<LengthTable>>,
    pub(crate) bounds: Option<fn(&Request, &BigUint) -> Answer<Bounds>>,
    pub(crate) bounding_sequences: Option<fn(&BigUint, usize) -> Answer<Vec<BoundingValues>>>,
}

impl Method {
    /// A method for one addition chain, which takes no option and does nothing.
    pub(super) const NONE: Self = Self {
        names: &[],
        kinds: &[Ops::Add],
        takes: Keys::NONE,
        needs: Keys::NONE,
        targets: Targets::One,
        most_bits: MOST_BITS,
        scope: Scope::All,
        ties: Ties::Shallower,
        has_rounds: false,
        is_alone: false,
        least_depth: None,
        proves: |_, _| None,
        combine: None,
        combine_at_each_depth: None,
        guess: None,
        improve: None,
        prove: None,
        linger: None,
        flatten: None,
        all: None,
        count: None,
        table: None,
        bounds: None,
        bounding_sequences: None,
    };

    pub(crate) fn takes_part(&self, name: Engine, ops: Ops, given: Keys) -> bool {
        let others = given.without(Keys::ANY_ENGINE).without(self.takes).without(self.needs);
        // Any table can be cut down to its primes.
        others.without(Keys::of(&[Key::Primes])) == Keys::NONE
            && self.needs.without(given) == Keys::NONE
            && self.names.contains(&name)
            && self.kinds.contains(&ops)
    }

    pub(crate) fn takes_targets(&self, several: bool) -> bool {
        self.targets != if several { Targets::One } else { Targets::Several }
    }

    /// Whether it does `task`, for `several` targets or for one, as far as that is known.
    pub(crate) fn does(&self, task: Task, several: Option<bool>) -> bool {
        let searches = (self.guess.is_some() || self.prove.is_some())
            && several.is_none_or(|several| self.takes_targets(several));
        match task {
            Task::Find => searches && self.takes_targets(false),
            // One target is a sequence too, if the method could also be asked for a depth.
            Task::Sequence | Task::Frontier => searches && self.takes.has(Key::MaxDepth),
            Task::All => self.all.is_some(),
            Task::Count => self.count.is_some(),
            Task::Table => self.table.is_some(),
            Task::Bounds | Task::Assess => self.bounds.is_some(),
        }
    }

    /// Whether it always proves, and has nothing to offer for a target of more than 64 bits.
    pub(crate) fn is_for_words_only(&self, request: &Request) -> bool {
        (self.proves)(request, false) == Some(ALWAYS)
    }
}

/// What [`Method::proves`] gives for an exact engine that never switches to a heuristic.
pub(super) const ALWAYS: u64 = 64;

/// Answers further requests on an engine's behalf. Each search runs once, whoever asks for it.
pub(crate) trait Asker {
    /// All that the default search finds within `depth`.
    fn ask(&self, problem: &Rc<Problem>, depth: Option<usize>, run: &Run) -> Answer<BestKnown>;

    /// What quick guesses find within `depth`.
    fn sketch(&self, problem: &Rc<Problem>, depth: Option<usize>, run: &Run) -> Answer<BestKnown>;

    /// The depth from which every limit gets the same chain.
    fn last_depth(&self, problem: &Rc<Problem>, run: &Run) -> Answer<usize>;

    /// Has the engines for the problem of `best` prove its slot for `depth`.
    fn prove(&self, best: &mut BestKnown, depth: Option<usize>, run: &Run) -> Answer<()>;

    /// Has them use the time that is left on it.
    fn linger(&self, best: &mut BestKnown, depth: Option<usize>, run: &Run) -> Answer<()>;
}

/// One problem under one depth limit, as an engine sees it.
pub(crate) struct Job<'a> {
    pub(crate) problem: &'a Rc<Problem>,
    pub(crate) depth: Option<usize>,
    pub(crate) best: &'a mut BestKnown,
    pub(crate) run: &'a Run,
    pub(crate) asker: &'a dyn Asker,
}

impl<'a> Job<'a> {
    pub(crate) fn request(&self) -> &'a Request {
        &self.problem.request
    }

    /// The only target, or the largest.
    pub(crate) fn target(&self) -> &'a BigUint {
        self.problem.largest()
    }

    pub(crate) fn limits(&self) -> &'a Limits {
        &self.run.limits
    }

    /// The best chain so far.
    pub(crate) fn chain(&self) -> Option<&Chain> {
        self.best.chain(self.depth)
    }

    /// Whether a further search could gain anything, and may still start.
    pub(crate) fn is_open(&self) -> bool {
        !self.best.is_settled(self.depth) && !self.run.is_over()
    }

    /// The same job, for other limits.
    pub(crate) fn on<'b>(&'b mut self, run: &'b Run) -> Job<'b> {
        Job { run, best: self.best, ..*self }
    }

    /// The answer for `targets` under `request`, within the job's depth limit, by a search on the side.
    pub(crate) fn ask(&self, request: &Request, targets: &[BigUint]) -> Answer<BestKnown> {
        self.asker.ask(&Problem::side(request, targets)?, self.depth, &self.run.side())
    }

    /// Takes the chain and the bound of a search at the job's costs and within its depth limit.
    pub(crate) fn hear(&mut self, solution: &Solution) {
        self.run.note(solution);
        self.best.offer(solution.chain().clone());
        self.best.bound(self.depth, solution.lower_weight());
    }

    /// Takes the chain and the bound of a search for the shortest chain of any depth.
    pub(crate) fn hear_shortest(&mut self, solution: &Solution) {
        self.run.note(solution);
        self.best.hear_shortest(solution);
    }
}
