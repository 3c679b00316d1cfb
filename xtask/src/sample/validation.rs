//! Sets estimates beside the runs that finished.

use std::collections::BTreeSet;

use super::Work;
use crate::measure::Accuracy;
use crate::report::{Table, figure, grouped, row};

/// A shorter run flatters the estimate, whose sample then holds much of the tree.
const SHORTEST_SECONDS: f64 = 0.005;

/// One search, both estimated and run.
pub(crate) struct Comparison {
    pub(crate) target: u64,
    pub(crate) estimated: Work,
    pub(crate) measured: Work,
}

impl Comparison {
    fn pops_error(&self) -> f64 {
        self.estimated.pops / self.measured.pops - 1.0
    }

    fn seconds_error(&self) -> f64 {
        self.estimated.seconds / self.measured.seconds - 1.0
    }
}

/// The comparisons for one kind of search.
pub(crate) struct Validation {
    name: String,
    /// The slowest first.
    comparisons: Vec<Comparison>,
}

impl Validation {
    pub(crate) fn new(name: String, all: impl IntoIterator<Item = Comparison>) -> Self {
        let telling = all.into_iter().filter(|each| each.measured.seconds >= SHORTEST_SECONDS);
        let mut comparisons: Vec<_> = telling.collect();
        comparisons.sort_by(|a, b| b.measured.seconds.total_cmp(&a.measured.seconds));
        Self { name, comparisons }
    }

    /// How far off the estimated seconds are.
    pub(crate) fn accuracy(&self) -> Accuracy {
        let errors = || self.comparisons.iter().map(Comparison::seconds_error);
        let scatter = mean(errors().map(|error| error * error)).sqrt();
        Accuracy { bias: mean(errors()), scatter }
    }

    /// The median and the worst of an error's sizes, in percent.
    fn percents(&self, error: fn(&Comparison) -> f64) -> [f64; 2] {
        let mut sizes: Vec<f64> = self.comparisons.iter().map(|c| 100.0 * error(c).abs()).collect();
        sizes.sort_by(f64::total_cmp);
        [sizes.get(sizes.len() / 2), sizes.last()].map(|size| size.copied().unwrap_or(f64::NAN))
    }

    /// One row for each kind of search.
    pub(crate) fn summary(all: &[&Self]) -> Table {
        let mut header = row!["Search", "Runs", "Pops: median error", "Pops: worst error"];
        header.extend(row!["Seconds: median error", "Seconds: worst error", "Seconds: bias"]);
        header.push("Stack: bound / true".into());
        let mut table = Table::new(&header);
        for each in all {
            let errors = [Comparison::pops_error, Comparison::seconds_error];
            let stacks = each.comparisons.iter();
            let stack = mean(stacks.map(|c| c.estimated.stack as f64 / c.measured.stack as f64));
            let mut cells = row![each.name, each.comparisons.len()];
            cells.extend(errors.into_iter().flat_map(|error| each.percents(error)).map(percent));
            cells.extend([100.0 * each.accuracy().bias, 100.0 * stack].map(percent));
            table.push(cells);
        }
        table
    }

    /// One row for each of the `count` slowest runs of each search.
    pub(crate) fn runs(all: &[&Self], count: usize) -> Table {
        let mut header = row!["Search", "Bits", "Target", "Pops", "Estimated pops", "Pops: error"];
        header.extend(row!["Seconds", "Estimated seconds", "Seconds: error"]);
        let mut table = Table::new(&header);
        for Self { name, comparisons } in all {
            for each in comparisons.iter().take(count) {
                let Comparison { target, estimated, measured } = each;
                let mut cells = row![name, target.ilog2() + 1, target];
                cells.extend([measured, estimated].map(|work| grouped(work.pops.round() as u64)));
                cells.push(percent(100.0 * each.pops_error()));
                cells.extend([measured, estimated].map(|work| figure(work.seconds)));
                cells.push(percent(100.0 * each.seconds_error()));
                table.push(cells);
            }
        }
        table
    }
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

fn percent(value: f64) -> String {
    if value.is_finite() { format!("{value:.1}%") } else { figure(value) }
}

/// The slow targets to run: in each width from `least_bits` on, the one whose estimated `seconds`
/// are the most within each of `limits`, unless they are within `cheap`. The slowest come first.
pub(crate) fn slow_targets(
    seconds: impl IntoIterator<Item = (u64, f64)>,
    least_bits: u32,
    cheap: f64,
    limits: &[f64],
) -> Vec<u64> {
    let is_candidate = |&(n, own): &(u64, f64)| n.ilog2() + 1 >= least_bits && own > cheap;
    let mut seconds: Vec<_> = seconds.into_iter().filter(is_candidate).collect();
    seconds.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut taken = BTreeSet::new();
    seconds.retain(|&(n, own)| {
        let fitting = (0..limits.len()).filter(|&index| own <= limits[index]);
        fitting.filter(|&index| taken.insert((n.ilog2(), index))).count() > 0
    });
    seconds.into_iter().map(|(n, _)| n).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn errors_leave_out_the_runs_that_are_too_short() {
        let comparison = |(estimated, measured): (f64, f64)| {
            let work = |seconds| Work { pops: seconds, seconds, stack: 1 };
            let (estimated, measured) = (work(estimated), work(measured));
            Comparison { target: 7, estimated, measured }
        };
        let pairs = [(1.0, 1.0), (1.25, 1.0), (1.0, 2.0), (9.0, 0.001)];
        let validation = Validation::new("test".into(), pairs.map(comparison));
        assert_eq!(validation.percents(Comparison::pops_error), [25.0, 50.0]);
        assert_eq!(validation.accuracy().bias, -0.25 / 3.0);
    }

    #[test]
    fn the_slow_runs_are_the_slowest_that_fit() {
        let seconds = [(7, 2.9), (8, 2.0), (9, 2.5), (10, 9.0), (11, 70.0), (16, 0.5), (17, 4.0)];
        assert_eq!(slow_targets(seconds, 4, 1.0, &[3.0, 10.0]), [10, 17, 9]);
    }
}
