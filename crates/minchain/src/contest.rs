//! One answer from start to end: the sources offer, the judge keeps the best, a proof is sought, and
//! any time that is left goes to the heuristics.

use minchain_core::{BigUint, Limits, Solution};
use minchain_heuristic::Effort;

use crate::judge::Judge;
use crate::modulo::Exponents;
use crate::run::Run;
use crate::sources::Sources;
use crate::survey::Survey;
use crate::{Error, Request};

/// Whose chains compete.
enum Field {
    /// Those through the targets themselves.
    Targets(Box<Survey>),
    /// Those for any exponent that is congruent to the target.
    Exponents(Box<Exponents>),
}

impl Field {
    /// The searches for the targets, or for the least exponent. They can meet every depth limit.
    fn first(&mut self) -> &mut Survey {
        match self {
            Self::Targets(survey) => survey,
            Self::Exponents(exponents) => exponents.least(),
        }
    }
}

/// The search for the best chain under one depth limit or many.
pub(crate) struct Contest<'a> {
    request: &'a Request,
    targets: &'a [BigUint],
    field: Field,
    pub(crate) judge: Judge,
    pub(crate) run: Run,
}

impl<'a> Contest<'a> {
    /// For `targets` that ascend, and that the request has admitted.
    pub(crate) fn new(request: &'a Request, targets: &'a [BigUint], limits: &Limits) -> Self {
        let (judge, field) = match &request.modulus {
            Some(modulus) => {
                let exponents = Exponents::new(request, &targets[0], modulus);
                (exponents.judge(), Field::Exponents(Box::new(exponents)))
            }
            None => {
                let survey = Survey::new(request, targets);
                (survey.sources().judge(), Field::Targets(Box::new(survey)))
            }
        };
        Self { request, targets, field, judge, run: Run::new(request.limits_for(targets, limits)) }
    }

    /// The best chain within the request's depth limit.
    pub(crate) fn decide(mut self) -> Result<Solution, Error> {
        let depth = self.request.depth_limit(self.targets);
        let fills_time = self.fills_time(depth);
        // The limit that was asked for comes first, lest the time go to the others.
        if let Some(depth) = depth.filter(|_| fills_time) {
            let mut found = self.field.first().sources().judge();
            self.field.first().search_within(&mut found, depth, &self.run)?;
            self.hear(&found);
        }
        self.settle(depth)?;
        if fills_time {
            self.linger(depth, 1)?;
        }
        self.verdict(depth)
    }

    /// Whether the slot for `depth` is searched until it is proved.
    pub(crate) fn proves(&mut self, depth: Option<usize>) -> bool {
        self.field.first().sources().proves(depth)
    }

    /// Whether several targets need the search for sequences, whose first rounds may be the proof.
    pub(crate) fn is_for_a_set(&mut self) -> bool {
        self.field.first().sources().lone().is_none()
    }

    /// Whether the request has a time limit that the heuristics should use up.
    pub(crate) fn fills_time(&mut self, depth: Option<usize>) -> bool {
        self.request.time_limit.is_some() && !self.proves(depth)
    }

    /// Takes what was found for the targets, or for one exponent, whose bounds are its own.
    fn hear(&mut self, found: &Judge) {
        match self.field {
            Field::Targets(_) => self.judge.absorb(found),
            Field::Exponents(_) => self.judge.take_chains(found),
        }
    }

    /// Gets the slot for `depth` a chain by one run of the heuristic.
    pub(crate) fn guess(
        &mut self,
        depth: Option<usize>,
        effort: Effort,
        run: &Run,
    ) -> Result<(), Error> {
        let sources = self.field.first().sources();
        let mut found = sources.judge();
        sources.guess(&mut found, depth, effort, run)?;
        self.hear(&found);
        Ok(())
    }

    /// Does all that the request asks for the slot for `depth`, short of using up its time.
    pub(crate) fn settle(&mut self, depth: Option<usize>) -> Result<(), Error> {
        match &mut self.field {
            _ if self.judge.is_settled(depth) => Ok(()),
            Field::Targets(survey) => survey.settle(&mut self.judge, depth, &self.run),
            Field::Exponents(exponents) => exponents.settle(&mut self.judge, depth, &self.run),
        }
    }

    /// Spends on the slot for `depth` its share of the time, which so many `slots` are to split.
    pub(crate) fn linger(&mut self, depth: Option<usize>, slots: usize) -> Result<(), Error> {
        if self.judge.is_settled(depth) || self.run.is_over() {
            return Ok(());
        }
        let share = (slots > 1).then(|| self.run.share(slots));
        let run = share.as_ref().unwrap_or(&self.run);
        match (&self.field, self.judge.best(depth)) {
            (Field::Targets(survey), _) => survey.sources().linger(&mut self.judge, depth, run),
            (Field::Exponents(_), None) => Ok(()),
            (Field::Exponents(_), Some(best)) => {
                let sources = Sources::new(self.request, &[best.target().clone()]);
                let mut found = sources.judge();
                found.offer(best.clone());
                sources.linger(&mut found, depth, &run.for_exponent(sources.largest()))?;
                self.judge.take_chains(&found);
                Ok(())
            }
        }
    }

    /// The slot for `depth`, as an answer.
    pub(crate) fn verdict(&mut self, depth: Option<usize>) -> Result<Solution, Error> {
        // Even a search that was stopped at once owes a chain.
        if self.judge.best(depth).is_none() {
            self.guess(depth, Effort::Quick, &self.run.side())?;
        }
        let Request { ops, costs, modulus, max_temporaries, .. } = self.request;
        let Some(chain) = self.judge.best(depth).cloned() else {
            return Err(Error::NoChainFound { max_temporaries: max_temporaries.unwrap_or(0) });
        };
        let ends =
            if modulus.is_some() { vec![chain.target().clone()] } else { self.targets.into() };
        let (costs, lower) = (costs.unwrap_or_default(), self.judge.lower(depth));
        let mut solution = Solution::new(ends, *ops, chain, costs, lower, self.run.stop())?;
        if let Some(modulus) = modulus {
            solution = solution.with_modulus(self.targets[0].clone(), modulus.clone())?;
        }
        if let Some(most) = *max_temporaries {
            solution = solution.with_max_temporaries(most)?;
        }
        Ok(solution.with_stats(self.run.take_stats()))
    }
}
