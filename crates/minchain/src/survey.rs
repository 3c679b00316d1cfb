//! Which sources run for a set of targets, and in which order.
//!
//! Where no proof is sought, two rules keep one more setting from giving a worse answer:
//!
//! - A request hears every chain of the request that has one setting fewer: without its costs, its
//!   limit on temporaries or its start.
//! - The searches do not depend on the depth limit. They are one without a limit, and one for each
//!   of a fixed ladder of limits, and every limit picks from all their chains. Searches are left out
//!   only when the limit's own slot is proved.

use std::collections::BTreeMap;

use minchain_core::BigUint;
use minchain_heuristic::Effort;
use minchain_sequence::least_depth;

use crate::judge::Judge;
use crate::run::Run;
use crate::sources::Sources;
use crate::union::Union;
use crate::{Engine, Error, Request, sizes};

/// The ladder has a rung for each depth up to this far above the least, and then takes strides.
const CLOSE_DEPTHS: usize = 8;

/// The searches for one set of targets. Each runs once, however many depth limits are asked for,
/// and what a limit is told does not depend on which were asked for before.
pub(crate) struct Survey {
    sources: Sources,
    /// What the searches without a depth limit found.
    unlimited: Option<Judge>,
    /// For each rung that was searched: that, and what the rung's own searches found.
    rungs: BTreeMap<usize, Judge>,
    /// What all the searches found.
    whole: Option<Judge>,
    /// The survey of the request with one setting fewer.
    relaxed: Option<Box<Survey>>,
    /// For several targets, the chains that each would get alone.
    union: Option<Union>,
}

impl Survey {
    pub(crate) fn new(request: &Request, targets: &[BigUint]) -> Self {
        let sources = Sources::new(request, targets);
        let relaxed = sources.relaxed().map(|request| Box::new(Self::new(&request, targets)));
        let is_shared = sources.targets.len() > 1 || sources.largest().bits() > sizes::PROVED_BITS;
        let union = (sources.lone().is_none() && is_shared).then(|| Union::new(request));
        Self { sources, unlimited: None, rungs: BTreeMap::new(), whole: None, relaxed, union }
    }

    pub(crate) fn sources(&self) -> &Sources {
        &self.sources
    }

    /// Fills the judge's slot for `depth`, and proves it if the request seeks a proof.
    pub(crate) fn settle(
        &mut self,
        judge: &mut Judge,
        depth: Option<usize>,
        run: &Run,
    ) -> Result<(), Error> {
        let proves = self.sources.proves(depth);
        // This comes first, since the proof of the length may take all the time that there is.
        if proves && depth.is_some() && self.sources.lone().is_some() {
            self.sources.guess(judge, depth, self.effort(depth), run)?;
        }
        judge.absorb(&self.unlimited(run)?);
        if judge.is_settled(depth) {
            return Ok(());
        }
        if proves {
            self.sources.prove(judge, depth, run)?;
            return self.break_ties(judge, depth, run);
        }
        let Some(depth) = depth else { return Ok(()) };
        // Below a proved chain the ladder is climbed to its top, so this rung may come first.
        let (least, unlimited) = (least_depth(&self.sources.targets), self.unlimited(run)?);
        if unlimited.is_settled(None) && ladder(least, &unlimited).any(|rung| rung == depth) {
            judge.absorb(&self.rung(depth, run)?);
        }
        if !judge.is_settled(Some(depth)) {
            judge.absorb(&self.whole(run)?);
        }
        Ok(())
    }

    /// The depth from which every limit gets the same chain, unless the request is exact.
    pub(crate) fn last_depth(&mut self, run: &Run) -> Result<usize, Error> {
        let unlimited = self.unlimited(run)?;
        let is_final = unlimited.is_settled(None) || self.sources.proves(Some(0));
        let whole = if is_final { 0 } else { self.whole(run)?.last_depth() };
        Ok(whole.max(unlimited.last_depth()))
    }

    /// The heuristic's effort: little where a quick proof follows.
    fn effort(&self, depth: Option<usize>) -> Effort {
        if self.sources.proves_by_default(depth) { Effort::Quick } else { Effort::Standard }
    }

    fn unlimited(&mut self, run: &Run) -> Result<Judge, Error> {
        if let Some(judge) = &self.unlimited {
            return Ok(judge.clone());
        }
        let mut judge = self.sources.judge();
        match self.sources.lone() {
            _ if self.sources.request.engine == Engine::Ilp => {}
            Some(_) => self.search_alone(&mut judge, run)?,
            None => {
                self.search_set(&mut judge, None, run)?;
                if !self.sources.request.exact {
                    self.hear_relaxed(&mut judge, &run.side())?;
                }
            }
        }
        self.break_ties(&mut judge, None, run)?;
        Ok(self.unlimited.insert(judge).clone())
    }

    fn search_alone(&mut self, judge: &mut Judge, run: &Run) -> Result<(), Error> {
        let is_proved = self.sources.proves_by_default(None);
        // The search for the length alone makes its own start.
        if !is_proved || self.relaxed.is_some() {
            self.sources.guess(judge, None, self.effort(None), run)?;
        }
        self.hear_relaxed(judge, run)?;
        if is_proved {
            self.sources.prove(judge, None, run)
        } else if self.sources.request.exact {
            Ok(())
        } else if self.relaxed.is_none() {
            self.sources.shorten(judge, run)
        } else {
            self.sources.attempt(judge, None, run)
        }
    }

    fn search_set(
        &mut self,
        judge: &mut Judge,
        depth: Option<usize>,
        run: &Run,
    ) -> Result<(), Error> {
        // A quick chain tells whether the union can win. It is no start for the longer search,
        // which would find it again.
        let mut quick = judge.clone();
        if let Some(union) = &mut self.union {
            self.sources.guess(&mut quick, depth, Effort::Quick, &run.side())?;
            if !quick.is_settled(depth) {
                union.offer(&self.sources.targets, judge, quick.weight(depth), depth, run)?;
            }
        }
        if !quick.is_settled(depth) && !self.sources.request.exact && !run.is_over() {
            self.sources.guess(judge, depth, Effort::Standard, run)?;
        }
        judge.absorb(&quick);
        Ok(())
    }

    fn hear_relaxed(&mut self, judge: &mut Judge, run: &Run) -> Result<(), Error> {
        if let Some(relaxed) = &mut self.relaxed
            && !judge.is_settled(None)
            && !run.is_over()
        {
            judge.absorb(&relaxed.unlimited(run)?);
        }
        Ok(())
    }

    /// Spends a little on a lesser depth. The plain request for one target keeps its first chain.
    fn break_ties(&self, judge: &mut Judge, depth: Option<usize>, run: &Run) -> Result<(), Error> {
        let Sources { request, targets } = &self.sources;
        let cares = request.is_weighted() || targets.len() > 1;
        if cares && request.engine != Engine::Ilp {
            self.sources.flatten(judge, depth, run)
        } else {
            Ok(())
        }
    }

    fn rung(&mut self, depth: usize, run: &Run) -> Result<Judge, Error> {
        if let Some(judge) = self.rungs.get(&depth) {
            return Ok(judge.clone());
        }
        let mut judge = self.unlimited(run)?;
        if run.is_over() {
            return Ok(judge);
        }
        self.search_within(&mut judge, depth, run)?;
        Ok(self.rungs.entry(depth).or_insert(judge).clone())
    }

    /// The searches of one rung.
    pub(crate) fn search_within(
        &mut self,
        judge: &mut Judge,
        depth: usize,
        run: &Run,
    ) -> Result<(), Error> {
        let depth = Some(depth);
        if self.sources.lone().is_some() {
            self.sources.guess(judge, depth, Effort::Standard, run)?;
            self.sources.attempt(judge, depth, run)?;
        } else {
            self.search_set(judge, depth, run)?;
        }
        self.break_ties(judge, depth, run)
    }

    fn whole(&mut self, run: &Run) -> Result<Judge, Error> {
        if let Some(judge) = &self.whole {
            return Ok(judge.clone());
        }
        let (mut judge, side) = (self.unlimited(run)?, &run.side());
        let least = least_depth(&self.sources.targets);
        let (is_proved, goal) = (judge.is_settled(None), judge.weight(None));
        for depth in ladder(least, &judge) {
            judge.absorb(&self.rung(depth, side)?);
            // A looser limit would only repeat the search without one.
            if !is_proved && judge.weight(Some(depth)).is_some_and(|weight| Some(weight) <= goal) {
                break;
            }
        }
        if let Some(union) = &mut self.union {
            union.offer_at_each_depth(&self.sources.targets, &mut judge, side)?;
        }
        if let Some(relaxed) = self.relaxed.as_mut().filter(|_| !run.is_over()) {
            for depth in least..=relaxed.last_depth(side)? {
                let mut theirs = relaxed.sources.judge();
                relaxed.settle(&mut theirs, Some(depth), side)?;
                judge.absorb(&theirs);
            }
        }
        Ok(self.whole.insert(judge).clone())
    }
}

/// The limits that get a search of their own, from `least` up to what the unlimited chain needs.
fn ladder(least: usize, unlimited: &Judge) -> impl Iterator<Item = usize> + use<> {
    // The strides are 4, 4, 8, 8, 16, …
    let next = |&spare: &usize| {
        Some(spare + if spare < CLOSE_DEPTHS { 1 } else { 1 << (spare.ilog2() - 1) })
    };
    let (depths, end) = (std::iter::successors(Some(0), next), unlimited.last_depth());
    depths.map(move |spare| least + spare).take_while(move |&depth| depth < end)
}
