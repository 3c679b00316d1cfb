//! A problem with the engines that take part in it, and what its finished searches found.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use minchain_core::Scope;

use super::best_known::BestKnown;
use super::problem::Problem;
use crate::engines::method::{Method, Targets};
use crate::{Error, engines};

/// A search that runs once for a problem.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Part {
    /// The quick guesses within a depth limit.
    Sketch(Option<usize>),
    /// The searches without a depth limit.
    Unlimited,
    /// Those, and the searches within one limit.
    Rung(usize),
    /// Those of all rungs, and of the relatives.
    Ladder,
    /// The proofs for all limits.
    Frontier,
}

pub(super) struct Node {
    pub(super) problem: Rc<Problem>,
    pub(super) methods: Vec<&'static Method>,
    finished: RefCell<BTreeMap<Part, BestKnown>>,
}

impl Node {
    pub(super) fn new(problem: Rc<Problem>) -> Self {
        let several = problem.targets.len() > 1;
        let methods =
            engines::of(&problem.request).filter(|it| it.takes_targets(several)).collect();
        Self { problem, methods, finished: RefCell::default() }
    }

    /// What is known before any search.
    pub(super) fn fresh(&self) -> BestKnown {
        let ties = self.methods.iter().map(|method| method.ties).max();
        BestKnown::new(&self.problem, ties.unwrap_or_default())
    }

    /// What `part` found, if it has run.
    pub(super) fn finished(&self, part: Part) -> Option<BestKnown> {
        self.finished.borrow().get(&part).cloned()
    }

    /// What `part` finds. Only the first call runs `search`.
    pub(super) fn once(
        &self,
        part: Part,
        search: impl FnOnce() -> Result<BestKnown, Error>,
    ) -> Result<BestKnown, Error> {
        if let Some(found) = self.finished(part) {
            return Ok(found);
        }
        let found = search()?;
        self.finished.borrow_mut().insert(part, found.clone());
        Ok(found)
    }

    pub(super) fn is_exact(&self) -> bool {
        self.problem.request.settings.exact
    }

    /// Whether an engine proves the slot for `depth` without being asked to.
    pub(super) fn proves_by_default(&self, depth: Option<usize>) -> bool {
        let (request, methods) = (&self.problem.request, self.methods.iter());
        let widest = methods.filter_map(|method| (method.proves)(request, depth.is_some())).max();
        widest.is_some_and(|widest| self.problem.largest_exponent().bits() <= widest)
    }

    /// Whether the slot for `depth` is searched until it is proved.
    pub(super) fn proves(&self, depth: Option<usize>) -> bool {
        self.is_exact() || self.proves_by_default(depth)
    }

    /// Whether its engines are those for sets of targets, whose first rounds may be the proof.
    pub(super) fn is_for_sets(&self) -> bool {
        self.methods.iter().any(|method| method.targets != Targets::One)
    }

    pub(super) fn is_alone(&self) -> bool {
        self.methods.iter().any(|method| method.is_alone)
    }

    /// No chain is shallower.
    pub(super) fn least_depth(&self) -> usize {
        match self.methods.iter().find_map(|method| method.least_depth) {
            Some(least_depth) => least_depth(&self.problem),
            None => minchain_heuristic::least_depth(&self.problem.largest_exponent()),
        }
    }

    /// What a verdict must say of itself.
    pub(super) fn scope(&self) -> Scope {
        let narrow = self.methods.iter().map(|method| method.scope).find(|&it| it != Scope::All);
        narrow.unwrap_or(self.problem.request.scope())
    }
}
