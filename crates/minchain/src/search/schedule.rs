//! Which engines run for a problem, and in which order.
//!
//! Where no proof is sought, the searches do not depend on the depth limit. They are one without a
//! limit and one for each rung of a fixed ladder of limits, and every limit picks from all their chains.
//! So a looser limit never gives a worse one. Searches are left out only when they cannot win.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use minchain_core::BigUint;

use super::best_known::BestKnown;
use super::budget::Run;
use super::node::{Node, Part};
use super::problem::Problem;
use super::relatives::{Relative, relatives, with_any_temporaries};
use crate::Error;
use crate::engines::method::{Asker, Job, Method, Stage, Work};
use crate::request::sizes::MOST_BITS;

/// The ladder has a rung for each depth up to this far above the least, and then takes strides.
const CLOSE_DEPTHS: usize = 8;

type Found = Result<BestKnown, Error>;
type Done = Result<(), Error>;

/// Where a search works: a problem, a depth limit and a budget.
#[derive(Clone, Copy)]
pub(super) struct Slot<'a> {
    pub(super) node: &'a Node,
    pub(super) depth: Option<usize>,
    pub(super) run: &'a Run,
}

impl Slot<'_> {
    fn at(self, depth: Option<usize>) -> Self {
        Self { depth, ..self }
    }

    fn is_open(self, best: &BestKnown) -> bool {
        !best.is_settled(self.depth) && !self.run.is_over()
    }
}

/// The searches for one answer. Each runs once, however many others ask for it, and what a limit is
/// told does not depend on which were asked for before.
#[derive(Default)]
pub(super) struct Schedule {
    /// By the largest target.
    nodes: RefCell<HashMap<BigUint, Vec<Rc<Node>>>>,
}

impl Schedule {
    pub(super) fn node(&self, problem: &Rc<Problem>) -> Rc<Node> {
        let mut nodes = self.nodes.borrow_mut();
        let nodes = nodes.entry(problem.largest().clone()).or_default();
        let known = nodes.iter().position(|node| {
            node.problem.targets == problem.targets
                && node.problem.request.settings == problem.request.settings
        });
        let index = known.unwrap_or_else(|| {
            nodes.push(Rc::new(Node::new(Rc::clone(problem))));
            nodes.len() - 1
        });
        Rc::clone(&nodes[index])
    }

    fn job<'a>(&'a self, slot: Slot<'a>, best: &'a mut BestKnown) -> Job<'a> {
        Job { problem: &slot.node.problem, depth: slot.depth, best, run: slot.run, asker: self }
    }

    /// Asks each engine in turn for one stage, while that can gain anything. Even a search that is
    /// stopped at once owes a chain, so an engine is always asked if there is none.
    fn stage(&self, slot: Slot, best: &mut BestKnown, of: fn(&Method) -> Option<Stage>) -> Done {
        for stage in slot.node.methods.iter().filter_map(|method| of(method)) {
            let is_owed = best.chain(slot.depth).is_none() && !best.is_settled(slot.depth);
            if is_owed || slot.is_open(best) {
                stage(&mut self.job(slot, best))?;
            }
        }
        Ok(())
    }

    pub(super) fn guess(&self, slot: Slot, best: &mut BestKnown, work: Work) -> Done {
        for guess in slot.node.methods.iter().filter_map(|method| method.guess) {
            if !best.is_settled(slot.depth) {
                guess(&mut self.job(slot, best), work)?;
            }
        }
        Ok(())
    }

    /// Spends the time that is left.
    pub(super) fn use_time(&self, slot: Slot, best: &mut BestKnown) -> Done {
        self.stage(slot, best, |method| method.linger)?;
        self.break_ties(slot, best)
    }

    /// Spends a little on a lesser depth. The plain request for one target keeps its first chain.
    fn break_ties(&self, slot: Slot, best: &mut BestKnown) -> Done {
        let Problem { request, targets, .. } = &*slot.node.problem;
        if request.settings.max_depth.is_some() || request.has_unequal_costs() || targets.len() > 1
        {
            let mut stages = slot.node.methods.iter().filter_map(|method| method.flatten);
            stages.try_for_each(|flatten| flatten(&mut self.job(slot, best)))?;
        }
        Ok(())
    }

    /// Fills the slot, and proves it if the request seeks a proof.
    pub(super) fn settle(&self, slot: Slot, best: &mut BestKnown) -> Done {
        let Slot { node, depth, .. } = slot;
        if best.is_settled(depth) || depth.is_some_and(|depth| depth < node.least_depth()) {
            return Ok(());
        }
        // Only free squarings allow such a width. Its chains are too large to keep more than one.
        if node.problem.largest_exponent().bits() > MOST_BITS {
            return self
                .guess(slot, best, Work::Standard)
                .and_then(|()| self.break_ties(slot, best));
        }
        if node.proves(depth) && (depth.is_some() || !node.proves_by_default(None)) {
            self.prove_slot(slot, best)?;
            // A proof that was not asked for may give up.
            if !slot.is_open(best) || node.is_exact() {
                return Ok(());
            }
        }
        let unlimited = self.unlimited(slot)?;
        best.absorb(&unlimited);
        let Some(depth) = depth.filter(|_| !best.is_settled(depth)) else { return Ok(()) };
        // Below a proved chain the ladder is climbed to its top, so this rung may come first.
        let is_rung = || ladder(node.least_depth(), &unlimited).any(|rung| rung == depth);
        if node.is_alone() || unlimited.is_settled(None) && is_rung() {
            best.absorb(&self.rung(slot, depth)?);
        }
        if !best.is_settled(slot.depth) {
            best.absorb(&self.climb(slot)?);
        }
        Ok(())
    }

    fn prove_slot(&self, slot: Slot, best: &mut BestKnown) -> Done {
        if !slot.node.is_alone() {
            // This comes first, since the proof of the length may take all the time that there is.
            if slot.depth.is_some() && !slot.node.is_for_sets() {
                self.guess(slot, best, work_for(slot))?;
            }
            best.absorb(&self.unlimited(slot)?);
        }
        if !best.is_settled(slot.depth) {
            self.stage(slot, best, |method| method.prove)?;
            self.break_ties(slot, best)?;
        }
        Ok(())
    }

    fn unlimited(&self, slot: Slot) -> Found {
        let (slot, node) = (slot.at(None), slot.node);
        node.once(Part::Unlimited, || {
            let (mut best, is_proved) = (node.fresh(), node.proves_by_default(None));
            if is_proved && node.is_alone() {
                self.stage(slot, &mut best, |method| method.prove)?;
                if !slot.is_open(&best) {
                    return Ok(best);
                }
            }
            let is_proved = is_proved && !node.is_alone();
            let (side, relatives) =
                (slot.run.side(), relatives(&node.problem, is_proved || node.is_exact())?);
            if node.is_for_sets() || node.is_alone() {
                self.search(slot, &mut best)?;
                if !node.is_exact() {
                    self.hear(Slot { run: &side, ..slot }, &mut best, relatives)?;
                }
            } else {
                // A proof of the length alone makes its own start.
                if !node.proves(None) || !relatives.is_empty() {
                    self.search(slot, &mut best)?;
                }
                self.hear(slot, &mut best, relatives)?;
            }
            if is_proved {
                self.stage(slot, &mut best, |method| method.prove)?;
            } else if !node.is_exact() {
                self.stage(slot, &mut best, |method| method.improve)?;
            }
            self.break_ties(slot, &mut best)?;
            Ok(best)
        })
    }

    /// The problem's own searches for a chain, short of a proof.
    fn search(&self, slot: Slot, best: &mut BestKnown) -> Done {
        let Slot { node, depth, .. } = slot;
        if let Some(request) = with_any_temporaries(&node.problem) {
            let free =
                self.ask(&Problem::side(&request, &node.problem.targets)?, depth, slot.run)?;
            best.absorb(&free);
            if best.weight(depth).is_some_and(|weight| Some(weight) <= free.weight(depth)) {
                return Ok(());
            }
        }
        self.stage(slot, best, |method| method.combine)?;
        // For a set, the exact search starts with the same turns.
        if !(node.is_for_sets() && (node.is_exact() || slot.run.is_over())) {
            self.guess(slot, best, work_for(slot))?;
        }
        // A sketch is no start for the longer search, which would find it again.
        node.finished(Part::Sketch(depth)).iter().for_each(|sketch| best.absorb(sketch));
        Ok(())
    }

    /// Hears the relatives: without a depth limit, or at every limit if the slot has one.
    fn hear(&self, slot: Slot, best: &mut BestKnown, relatives: Vec<Relative>) -> Done {
        for Relative { problem, is_wider } in relatives {
            let (node, side) = (&self.node(&problem), &slot.run.side());
            let theirs = Slot { node, run: if is_wider { slot.run } else { side }, ..slot };
            let ours = best.weight(slot.depth.map(|_| node.least_depth()));
            let mut found = node.fresh().below(ours.filter(|_| !is_wider));
            if found.is_settled(None) && !is_wider || !slot.is_open(best) && slot.depth.is_none() {
                continue;
            } else if slot.depth.is_some() {
                found = self.every_depth(theirs)?;
            } else if !is_wider && node.proves_by_default(None) {
                // Only a better chain than ours matters, and ruling that out is the cheaper proof.
                self.stage(theirs, &mut found, |method| method.prove)?;
            }
            if !found.is_settled(None) || is_wider {
                found.absorb(&self.unlimited(theirs)?);
            }
            if is_wider { best.absorb(&found) } else { best.take_chains(&found) }
        }
        Ok(())
    }

    /// The searches of one rung.
    pub(super) fn search_within(&self, slot: Slot, best: &mut BestKnown) -> Done {
        self.search(slot, best)?;
        self.stage(slot, best, |method| method.improve)?;
        self.break_ties(slot, best)
    }

    fn rung(&self, slot: Slot, depth: usize) -> Found {
        slot.node.once(Part::Rung(depth), || {
            let mut best = self.unlimited(slot)?;
            if !slot.run.is_over() {
                self.search_within(slot.at(Some(depth)), &mut best)?;
            }
            Ok(best)
        })
    }

    /// All that the searches under depth limits find, where no proof is sought.
    fn climb(&self, slot: Slot) -> Found {
        slot.node.once(Part::Ladder, || {
            let (mut best, least) = (self.unlimited(slot)?, slot.node.least_depth());
            let slot = Slot { run: &slot.run.side(), depth: Some(least), ..slot };
            let goal = best.weight(None).filter(|_| !best.is_settled(None));
            for depth in ladder(least, &best) {
                best.absorb(&self.rung(slot, depth)?);
                // A looser limit would only repeat the search without one.
                if best.weight(Some(depth)).is_some_and(|weight| Some(weight) <= goal) {
                    break;
                }
            }
            for stage in slot.node.methods.iter().filter_map(|it| it.combine_at_each_depth) {
                stage(&mut self.job(slot, &mut best))?;
            }
            if !slot.run.is_over() {
                self.hear(slot, &mut best, relatives(&slot.node.problem, false)?)?;
            }
            Ok(best)
        })
    }

    /// What the problem's searches find under any depth limit.
    fn every_depth(&self, slot: Slot) -> Found {
        if !slot.node.proves(Some(0)) {
            return self.climb(slot);
        }
        slot.node.once(Part::Frontier, || {
            let mut best = self.unlimited(slot)?;
            for depth in (slot.node.least_depth()..best.last_depth()).rev() {
                self.settle(slot.at(Some(depth)), &mut best)?;
            }
            Ok(best)
        })
    }
}

impl Asker for Schedule {
    fn ask(&self, problem: &Rc<Problem>, depth: Option<usize>, run: &Run) -> Found {
        let node = &self.node(problem);
        let mut best = node.fresh();
        self.settle(Slot { node, depth, run }, &mut best).map(|()| best)
    }

    fn sketch(&self, problem: &Rc<Problem>, depth: Option<usize>, run: &Run) -> Found {
        let node = &self.node(problem);
        node.once(Part::Sketch(depth), || {
            let mut best = node.fresh();
            self.guess(Slot { node, depth, run }, &mut best, Work::Quick).map(|()| best)
        })
    }

    fn last_depth(&self, problem: &Rc<Problem>, run: &Run) -> Result<usize, Error> {
        let slot = Slot { node: &self.node(problem), depth: None, run };
        let unlimited = self.unlimited(slot)?;
        let is_final = unlimited.is_settled(None) || slot.node.proves(Some(0));
        Ok(unlimited.last_depth().max(if is_final { 0 } else { self.climb(slot)?.last_depth() }))
    }

    fn prove(&self, best: &mut BestKnown, depth: Option<usize>, run: &Run) -> Done {
        let node = &Node::new(Rc::clone(best.problem()));
        self.stage(Slot { node, depth, run }, best, |method| method.prove)
    }

    fn linger(&self, best: &mut BestKnown, depth: Option<usize>, run: &Run) -> Done {
        self.use_time(Slot { node: &Node::new(Rc::clone(best.problem())), depth, run }, best)
    }
}

/// Little, where a quick proof follows.
fn work_for(slot: Slot) -> Work {
    let is_followed = slot.node.proves_by_default(slot.depth) && !slot.node.is_alone();
    if is_followed { Work::Quick } else { Work::Standard }
}

/// The limits that get a search of their own, from `least` up to what the unlimited chain needs.
fn ladder(least: usize, unlimited: &BestKnown) -> impl Iterator<Item = usize> + use<> {
    // The strides are 4, 4, 8, 8, 16, …
    let next = |&spare: &usize| {
        Some(spare + if spare < CLOSE_DEPTHS { 1 } else { 1 << (spare.ilog2() - 1) })
    };
    let (depths, end) = (std::iter::successors(Some(0), next), unlimited.last_depth());
    depths.map(move |spare| least + spare).take_while(move |&depth| depth < end)
}
