//! One target: rounds of a rising length, up to that of the best chain known.

use minchain_bounds::add_sub_lower_bound;
use minchain_core::round::{self, Outcome, Round};
use minchain_core::{Chain, Limits, Ops, Progress, Solution, Stats, Stop};
use serde::Serialize;

use super::graph::{Term, non_adjacent_form, to_chain};
use super::walk::{Cut, Goal};
use crate::SearchError;
use crate::error::check_known;
use crate::papers::values::{quick_chain, solution};

/// A shortest addition-subtraction chain for `n`, on the caller's rayon pool.
///
/// The search ends as soon as it has ruled out everything shorter than `known`. A stopped search
/// gives the best chain that it has, and the bound that it has proved. Its counter is `states`.
pub fn solve(n: u64, known: Option<Chain>, limits: &Limits) -> Result<Solution, SearchError> {
    solve_below(n, known, usize::MAX, limits)
}

/// [`solve`], but it ends with [`Stop::Effort`] once no chain can have under `steps` steps.
pub fn solve_below(
    n: u64,
    known: Option<Chain>,
    steps: usize,
    limits: &Limits,
) -> Result<Solution, SearchError> {
    let window = quick_chain(n, false)?;
    known.iter().try_for_each(|known| check_known(known, n, Ops::AddSub))?;
    let others = [to_chain(&non_adjacent_form(n)), known].into_iter().flatten();
    let mut best = others
        .fold(window, |best, other| if other.length() < best.length() { other } else { best });
    limits.report(Progress::Best(best.length()));

    let (mut bound, mut stop) = (add_sub_lower_bound(&n.into()) as usize, Stop::Proved);
    let mut stats = Stats::from_iter([("states", 0)]);
    while stop == Stop::Proved && bound < best.length() {
        if bound >= steps {
            stop = Stop::Effort;
            break;
        }
        limits.report(Progress::RulingOut(bound));
        let report = round::run(&Question { target: n, cut: Cut::new(n, bound) }, limits);
        report
            .finished()
            .for_each(|(_, outcome)| stats.add("states", outcome.words().next().unwrap_or(0)));
        match (report.decisive(), report.check_complete()) {
            (Some(outcome), _) => {
                let terms: Vec<Term> = outcome.words().skip(1).map(Term::from_word).collect();
                best = to_chain(&terms).ok_or(SearchError::InvalidOutcome)?;
                break;
            }
            (None, Ok(())) => bound += 1,
            (None, Err(reason)) => stop = reason,
        }
    }
    Ok(solution(n, Ops::AddSub, best, bound, stop)?.with_stats(stats))
}

/// Is there a chain of this length for the target?
#[derive(Clone, Copy, Serialize)]
struct Question {
    target: u64,
    cut: Cut,
}

/// All that follows is a sum of multiples of the live keys. So what divides them divides the target.
impl Goal for Question {
    fn least(&self) -> u64 {
        self.target
    }

    fn allows_twos(&self, twos: u32) -> bool {
        twos <= self.target.trailing_zeros()
    }

    fn allows_factor(&self, key: u128) -> bool {
        u128::from(self.target).is_multiple_of(key)
    }

    fn reach(&mut self, value: u128) -> bool {
        value == self.target.into()
    }
}

impl Round for Question {
    fn name(&self) -> String {
        round::identify("add-sub-1", self)
    }

    fn former_names(&self) -> Vec<String> {
        vec![format!("add-sub-1-{}-{}", self.target, self.cut.length)]
    }

    fn question(&self) -> String {
        format!("a chain of {} steps with subtraction for {}", self.cut.length, self.target)
    }

    fn units(&self) -> usize {
        self.cut.units
    }

    fn run(&self, unit: usize, limits: &Limits) -> Result<Outcome, Stop> {
        let (states, graph) = self.cut.walk(unit, &mut { *self }, limits)?;
        let terms = graph.iter().flatten().map(|term| term.to_word());
        Ok(Outcome::from_words(
            graph.is_some(),
            &[states].into_iter().chain(terms).collect::<Vec<_>>(),
        ))
    }
}
