//! Figure 1: the paper's model on the seeded sets, with and without the cut.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use minchain_ilp::{Formulation, Options};

use super::problem::{Problem, Program};
use crate::measure::{Series, Sweep};
use crate::published;
use crate::report::{Page, Plot, Table, joined, row};
use crate::reproduce::checks::{Claim, Claims};
use crate::reproduce::{Args, Part, Verdicts};

const NAMES: [&str; 3] = ["without the cut", "with the cut", "direct search"];
/// The ranges of a set's largest term that are compared.
const LARGEST: [[u64; 2]; 3] = [[2, 31], [32, 47], [48, 63]];

/// The sets, and their times under [`NAMES`] by their places.
struct Times {
    sets: Vec<Problem>,
    seconds: [Series; 3],
}

pub(in crate::reproduce) fn write(
    args: &Args,
    page: &mut Page,
    verdicts: &mut Verdicts,
) -> Result<()> {
    let rows = published::read("abbas_gustafsson")?;
    let sets = rows.iter().map(|row| Ok(Problem::new(row.list("targets")?)));
    let mut sets = sets.collect::<Result<Vec<_>>>()?;
    // In order of size, so that an evenly spread part has all sizes.
    sets.sort_by_key(|set| set.targets.len());
    let program = Program::first();
    let times = measure(args, args.pick(&sets, 30), &program)?;
    let by_terms: Vec<_> = (1..=10).map(|size| times.of(|terms| terms.len() == size)).collect();
    let by_largest = LARGEST.map(|[least, most]| {
        times.of(|terms| terms.iter().max().is_some_and(|term| (least..=most).contains(term)))
    });

    let mut panels = [
        Plot::new(&format!("The paper's model on {program}"), "power terms", "mean seconds"),
        Plot::new("Against the direct search", "power terms", "mean seconds").log_y(),
    ];
    for (plot, lines) in panels.iter_mut().zip([2, 3]) {
        for (index, name) in NAMES.iter().enumerate().take(lines) {
            plot.line(
                name,
                (1..).zip(&by_terms).map(|(size, all)| (f64::from(size), all[index].mean())),
            );
        }
    }
    page.heading("Figure 1: the solution time with and without the cut");
    page.text(&format!(
        "The paper's model on **{program}** for {} of the {} sets, and our direct search on the same \
         ones. A set that was drawn more than once is solved once. An external solver's time \
         includes writing the model and starting the program. The paper gives this result only as \
         a plot.",
        times.sets.len(),
        sets.len(),
    ));
    page.picture("figure-1", "Solution time by number of terms", Plot::svg(&panels)?);
    let sizes = (1..).map(|size: u32| size.to_string()).zip(&by_terms);
    page.table("figure-1", &table("Terms", sizes.chain([("all".into(), &times.seconds)])))?;
    page.text("The same sets by their largest term:");
    let ranges = LARGEST.map(|range| joined(range, " to "));
    page.table("largest-term", &table("Largest term", ranges.into_iter().zip(&by_largest)))?;
    let mut each = Table::new(&[&["targets"], &NAMES[..]].concat());
    for (index, set) in (0..).zip(&times.sets) {
        let [without, with, direct] = times.seconds.each_ref().map(|series| series.cell(index));
        each.push(row![joined(&set.targets, " "), without, with, direct]);
    }
    page.data("sets", "Each set's times", &each)?;
    judge(verdicts, &times.seconds, [&by_terms[0], &by_terms[9]], [&by_largest[0], &by_largest[2]]);
    Ok(())
}

impl Times {
    /// The times of the sets whose terms pass `keep`.
    fn of(&self, keep: impl Fn(&[u64]) -> bool) -> [Series; 3] {
        let keep = |index: u64| keep(&self.sets[index as usize].targets);
        self.seconds.each_ref().map(|series| series.only(keep))
    }
}

fn table<'a>(kind: &str, groups: impl Iterator<Item = (String, &'a [Series; 3])>) -> Table {
    let mut header = row![kind, "Finished without", "Without the cut", "Finished with"];
    header.extend(row!["With the cut", "Without / with", "Direct search", "With / direct"]);
    let mut table = Table::new(&header);
    for (name, [without, with, direct]) in groups {
        let mut cells =
            row![name, without.finished(), without.mean(), with.finished(), with.mean()];
        cells.extend(row![without.ratio(with), direct.mean(), with.ratio(direct)]);
        table.push(cells);
    }
    table
}

/// `by_terms` and `by_largest` are the first and the last group of each kind.
fn judge(
    verdicts: &mut Verdicts,
    all: &[Series; 3],
    by_terms: [&[Series; 3]; 2],
    by_largest: [&[Series; 3]; 2],
) {
    let gain = |[without, with, _]: &[Series; 3]| without.ratio(with);
    verdicts.add(
        "The cut lowers the solution time (Figure 1)",
        "\"much lower\"",
        format!("{} times as fast on {} sets", gain(all), all[0].count()),
        gain(all).amount > 2.0,
        "The model must be solved more than twice as fast with the cut as without.",
    );
    let [small, large] = by_largest.map(gain);
    verdicts.add(
        "The cut gains more on larger terms",
        "expected",
        format!("{small} times up to 31, {large} from 48"),
        large.amount > small.amount,
        "The gain must be greater on the sets with the larger terms.",
    );
    let [few, many] = by_terms.map(gain);
    verdicts.add(
        "The cut gains more on more terms",
        "expected",
        format!("{few} times for one term, {many} for ten"),
        many.amount > few.amount,
        "The gain must be greater for ten terms than for one. The cut asks for an element between \
         k/2 and k. A set of many terms mostly holds such elements already, so the cut adds less, and the model is easy anyway.",
    );
    verdicts.untested(
        "The times themselves (Figure 1)",
        "a plot",
        "The paper names neither its computer nor its sets, and prints no times.",
    );
}

fn measure(args: &Args, sets: Vec<Problem>, program: &Program) -> Result<Times> {
    let (bench, mut claims) = (args.bench(Part::IlpCut)?, Claims::new());
    let mut different = Vec::from_iter(BTreeSet::from_iter(sets.iter().cloned()));
    // The slowest go first, so that the cores finish together.
    different.sort_by_key(|set| set.targets.len());
    let mut run = |name: &str, cut: Option<bool>| -> Result<Series> {
        let sweep = args.sweep(name.into());
        let sweep = Sweep { cap: args.choose([Some(1.0), sweep.cap, sweep.cap]), ..sweep };
        let model =
            cut.map(|cut| (Options::new().formulation(Formulation::Paper).cut(cut), program));
        let items: Vec<_> = different.iter().map(|set| (set, model)).collect();
        let runs = bench.sweep(&sweep, &items, |&(set, model), limits| {
            Ok(Claim::of(&match model {
                Some((model, program)) => set.by_ilp(model, program, limits)?,
                None => set.by_search(limits)?,
            }))
        })?;
        claims.add_runs(name, &different, &runs)?;
        let runs: BTreeMap<_, _> = different.iter().zip(runs).collect();
        Ok((0..).zip(&sets).map(|(index, set)| (index, runs[set].time())).collect())
    };
    let seconds = [run(NAMES[0], Some(false))?, run(NAMES[1], Some(true))?, run(NAMES[2], None)?];
    Ok(Times { sets, seconds })
}
