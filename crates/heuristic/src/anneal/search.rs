//! One request: a cooling for each level of effort up to its own, and further ones while time lasts.
//!
//! No cooling depends on those after it. So a higher level repeats all that a lower one does, and
//! can only improve on its chain.

use minchain_core::{BigUint, Chain, ChainError, Limits, Progress, Stats, Stop};

use super::judge::Goal;
use super::population::Population;
use super::recruit::Recruiter;
use super::schedule::Schedule;
use super::walker::Walker;
use crate::build::circuit::Circuit;
use crate::build::incumbent::Incumbent;
use crate::build::plan::Plan;
use crate::build::window;
use crate::{Effort, Options};

/// How many plans are built after a round, to find one that meets the limits.
const MAX_OFFERS: usize = 8;
/// A chain for a wider target takes so long to build that only the end of a cooling is worth one.
const MOST_BITS_TO_BUILD_OFTEN: u64 = 4096;
/// How many of each round's best plans a search hands on.
const PLANS_PER_ROUND: usize = 8;

/// What each cooling of a search found.
#[derive(Clone, Default)]
pub(crate) struct Lessons(Vec<Lesson>);

#[derive(Clone)]
struct Lesson {
    /// The best plans of each round.
    plans: Vec<Plan>,
    /// The plan of the best chain so far, if this cooling found it.
    champion: Option<Plan>,
}

/// Makes a search go on from an earlier one.
#[derive(Clone, Copy)]
pub(crate) struct Polish<'a> {
    pub(crate) lessons: &'a Lessons,
    /// The hundredths of the usual work that it does.
    pub(crate) share: u32,
}

pub(crate) struct Found {
    /// The best chain, if any meets the limits.
    pub(crate) chain: Option<Chain>,
    pub(crate) stop: Stop,
    pub(crate) stats: Stats,
    pub(crate) lessons: Lessons,
}

pub(crate) struct Search<'a> {
    target: &'a BigUint,
    options: &'a Options,
    limits: &'a Limits,
    goal: Goal,
    recruiter: Recruiter<'a>,
    population: Population<'a>,
    best: Incumbent<'a>,
    /// The work of the rounds that are done, and of all that are planned.
    progress: (u64, u64),
}

impl<'a> Search<'a> {
    pub(crate) fn new(
        target: &'a BigUint,
        options: &'a Options,
        limits: &'a Limits,
        lower_weight: u64,
    ) -> Self {
        let goal = Goal::new(options, lower_weight);
        let recruiter = Recruiter::new(target, options, goal);
        let population = Population::new(options, limits, goal);
        let best = Incumbent::new(target, options, limits);
        Self { target, options, limits, goal, recruiter, population, best, progress: (0, 0) }
    }

    /// Takes `chain`, which ends in the target, as the one to beat and as a start for walkers.
    pub(crate) fn start_from(&mut self, chain: &Chain) -> Result<(), ChainError> {
        let circuit = Circuit::of(chain);
        self.best.consider(circuit.chain()?);
        // Cleaning reorders the steps, which may break a limit that the chain itself meets.
        self.best.consider(chain.clone());
        // A chain that was made for little depth is likely the transpose of one by Horner's rule.
        self.recruiter.recover([chain, &circuit.transposed().chain()?]);
        Ok(())
    }

    /// Searches for as long as the effort and the limits say.
    pub(crate) fn run(mut self, polish: Option<Polish>) -> Result<Found, ChainError> {
        let Options { effort, level, .. } = *self.options;
        let whole = self.recruiter.schedule().share(polish.map_or(100, |polish| polish.share));
        let planned: Vec<Schedule> = match effort {
            Effort::Minimal | Effort::Quick => vec![whole],
            Effort::Standard | Effort::UntilTimeLimit => {
                (1..=level.0).map(|level| whole.at(level)).collect()
            }
        };
        self.progress.1 = planned.iter().map(|schedule| schedule.progress()).sum();
        let persists = effort == Effort::UntilTimeLimit && self.limits.time_left().is_some();
        let further = std::iter::successors(planned.last().copied(), |last| Some(last.doubled()));
        let schedules = planned.iter().copied().chain(further.skip(1).take_while(|_| persists));

        let earlier = polish.map_or(&[][..], |polish| &polish.lessons.0);
        if polish.is_some() {
            self.population.skip_used_streams();
        }
        let (mut lessons, mut stop, mut taught) = (Vec::new(), Ok(()), 0);
        for (index, schedule) in schedules.enumerate() {
            // Each level learns from the same level of the earlier search, and the last from the rest.
            let due = if index + 1 < planned.len() { index + 1 } else { earlier.len() };
            let known = &earlier[..due.min(earlier.len())];
            self.build_champions(&known[taught..])?;
            taught = known.len();
            if self.has_enough() || stop.is_err() {
                break;
            }
            if index >= planned.len() {
                self.progress = (0, schedule.progress());
            }
            // Walkers from a good start crowd out all others, so every other cooling has none.
            let uses_start = index < planned.len() || (index - planned.len()) % 2 == 1;
            self.population.recruit(&self.recruiter, schedule, uses_start);
            let plans = known.last().filter(|_| uses_start).map(|lesson| &lesson.plans[..]);
            let lesson = self.cool(schedule, plans.unwrap_or_default())?;
            lessons.extend((index < planned.len()).then_some(lesson));
            stop = self.limits.check();
        }
        self.build_champions(&earlier[taught..])?;
        if let Some(most) = self.options.max_temporaries {
            let plans = window::plans(self.recruiter.plain_layout(), self.goal.signed, most);
            window::offer(plans, self.goal.weights, &mut self.best)?;
        }
        Ok(Found {
            chain: self.best.finish()?,
            stop: stop.err().unwrap_or(Stop::Effort),
            stats: Stats::from_iter([("dictionaries", self.population.scored)]),
            lessons: Lessons(lessons),
        })
    }

    fn has_enough(&self) -> bool {
        self.best.weight() <= self.goal.enough
    }

    fn build_champions(&mut self, lessons: &[Lesson]) -> Result<(), ChainError> {
        let champions = lessons.iter().filter_map(|lesson| lesson.champion.as_ref());
        for plan in champions.filter_map(|plan| plan.with_sign(self.goal.signed)) {
            self.best.build(&plan)?;
        }
        Ok(())
    }

    /// Runs the rounds of `schedule`. The best of the plans that are `known` join on the way.
    fn cool(&mut self, schedule: Schedule, known: &[Plan]) -> Result<Lesson, ChainError> {
        let (rounds, mut plans) = (schedule.rounds(), Vec::new());
        for round in 0..rounds {
            if round == schedule.joining_round() {
                self.population.admit(known);
            }
            self.population.walk(schedule.leg(round));
            let is_met = self.population.walkers.iter().any(|walker| walker.meets(self.goal));
            let is_last = round + 1 == rounds || is_met || self.limits.check().is_err();
            if is_last || self.target.bits() <= MOST_BITS_TO_BUILD_OFTEN {
                self.harvest()?;
            }
            self.progress.0 += schedule.progress() / rounds as u64;
            self.limits.report(Progress::Units { done: self.progress.0, total: self.progress.1 });
            self.population.rank(round);
            let leaders = self.population.walkers.iter().take(PLANS_PER_ROUND);
            plans.extend(leaders.filter_map(Walker::best_plan).cloned());
            if self.has_enough() || is_last && self.limits.check().is_err() {
                break;
            }
            self.population.breed(schedule.walkers(round + 1));
        }
        Ok(Lesson { plans, champion: self.best.take_champion() })
    }

    /// Offers the walkers' lightest plan. One whose chain breaks a limit after all loses its claim.
    fn harvest(&mut self) -> Result<(), ChainError> {
        for _ in 0..MAX_OFFERS {
            let claims = self.population.walkers.iter_mut().map(|walker| &mut walker.best);
            let claims = claims.filter(|best| best.is_some());
            let Some(claim) = claims.min_by_key(|best| best.as_ref().map(|(weight, _)| *weight))
            else {
                break;
            };
            if let Some((weight, plan)) = claim
                && (self.best.offer(*weight, plan)? || self.limits.check().is_err())
            {
                break;
            }
            *claim = None;
        }
        Ok(())
    }
}
