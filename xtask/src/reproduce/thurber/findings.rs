//! The findings of section 10, computed again with the fast engines.

use std::ops::ControlFlow;

use anyhow::Result;
use minchain_core::{LengthTable, Limits};
use minchain_search::{all, graph, table};
use rayon::prelude::*;

use super::vbest;
use crate::measure::Bench;
use crate::published;
use crate::report::{Page, Table, grouped, joined, row};
use crate::reproduce::checks::{Findings, least_by_length, same, same_digest, yes_or_no};
use crate::reproduce::{Args, Part, Verdicts};

/// c(19) to c(27), as the paper prints them.
const LEAST: [u64; 9] =
    [18_287, 34_303, 65_131, 110_591, 196_591, 357_887, 685_951, 1_176_431, 2_211_837];
/// The first n with over a million shortest chains, by the paper.
const FIRST_MILLION: u64 = 15_126;

pub(in crate::reproduce) fn write(
    args: &Args,
    page: &mut Page,
    verdicts: &mut Verdicts,
) -> Result<()> {
    let bench = args.bench(Part::ThurberFindings)?;
    vbest::write(args, &bench, page, verdicts)?;
    let (digests, last) =
        (published::read("published/lengths_sha256")?, args.choose([1 << 16, 1 << 22, 1 << 22]));
    let digest = published::find(&digests, "last_n", &last.to_string())?.text("sha256");
    let (least, repeats) = bench.once("lengths", (last, digest), |&(last, digest)| {
        let lengths = table::lengths(1..=last, &Limits::default())?;
        same_digest(&lengths, last, digest)?;
        Ok((least_by_length(&lengths), free_doublings(&lengths)))
    })?;
    page.heading("Section 10: c(r), the first number that needs r steps");
    page.text(&format!(
        "From all lengths up to {}, whose digest is that of Clift's.",
        grouped(last)
    ));
    page.table("least", &least_table(&least)?)?;
    page.heading("Section 10: l(2n) = l(n)");
    page.text(&format!("For n up to {}.", grouped(last / 2)));
    page.table("doublings", &doublings(&repeats, last / 2)?)?;
    page.heading("Section 10: star chains and numbers of chains");
    page.table("chains", &chains(args, &bench, verdicts)?)?;
    let reached = &LEAST[..LEAST.partition_point(|&n| n <= last)];
    let claim =
        format!("c(19) to c({}), the first numbers that need so many steps", 18 + reached.len());
    verdicts.confirmed(&claim, &joined(reached, ", "));
    verdicts.confirmed(
        "Section 10's examples of l(2n) = l(n), of star chains and of counts",
        "as printed",
    );
    Ok(())
}

fn least_table(least: &[u64]) -> Result<Table> {
    let known = published::read("published/least_and_count_by_length")?;
    let mut table = Table::new(&["r", "c(r)", "Paper's c(r)"]);
    for (r, row) in known.iter().enumerate().take(19 + LEAST.len()).skip(1) {
        let ours = least.get(r).map(|&n| same("c(r)", n, row.get("least_n")?)).transpose()?;
        let theirs = r.checked_sub(19).map(|index| grouped(LEAST[index])).unwrap_or_default();
        table.push(row![r, ours.map_or("not reached".into(), grouped), theirs]);
    }
    Ok(table)
}

/// The n with l(2n) = l(n).
fn free_doublings(lengths: &LengthTable) -> Vec<u64> {
    lengths.iter().filter(|&(n, length)| lengths.get(2 * n) == length).map(|(n, _)| n).collect()
}

fn doublings(repeats: &[u64], last: u64) -> Result<Table> {
    let has = |n: u64| repeats.binary_search(&n).is_ok();
    let first = |count, keep: &dyn Fn(u64) -> bool| {
        let found = joined(repeats.iter().filter(|&&n| keep(n)).take(count), ", ");
        if found.is_empty() { "none".into() } else { found }
    };
    let mut findings = Findings::new();
    findings.confirm("The first n", "191", first(1, &|_| true))?;
    findings.confirm(
        "It holds for 13818 and 27578",
        "yes",
        yes_or_no(has(13_818) && has(27_578)),
    )?;
    findings.note("The first even n", "", first(4, &|n| n % 2 == 0));
    let pairs = [22_453, 22_455, 25_019, 25_021].into_iter().all(has);
    findings.confirm("It holds for 22453, 22455, 25019 and 25021", "yes", yes_or_no(pairs))?;
    findings.note(
        "The first multiple of 4, so that l(8k) = l(4k)",
        "open",
        first(1, &|n| n % 4 == 0),
    );
    findings.note("The first n for which n + 1 has it too", "open", first(1, &|n| has(n + 1)));
    for x in (12..=last.ilog2()).step_by(3).map(|bits| 1 << bits) {
        let count = repeats.partition_point(|&n| n <= x) as u64;
        findings.note(
            &format!("h({x}), how many n up to there"),
            "may grow linearly",
            grouped(count),
        );
    }
    Ok(findings.0)
}

/// Solvers whose tables serve many targets.
struct Solvers {
    shortest: graph::Solver,
    star: all::Solver,
    counter: all::Solver,
}

impl Solvers {
    fn new() -> Self {
        let (star, counter) = (all::Solver::new().with_star(true), all::Solver::new());
        Self { shortest: graph::Solver::new(), star, counter }
    }

    fn lacks_star_chain(&self, n: u64) -> Result<bool> {
        let any = self.shortest.solve(n, None, &Limits::default())?;
        let star = self.star.find(n, Some(any.chain().clone()), &Limits::default())?;
        Ok(star.chain().length() > any.chain().length())
    }

    fn count(&self, n: u64) -> Result<u128> {
        Ok(self.counter.count(n, &Limits::default())?.chains)
    }

    /// The n up to `last` that pass `test`.
    fn scan(last: u64, test: fn(&Self, u64) -> Result<bool>) -> Result<Vec<u64>> {
        let solvers = Self::new();
        let passed = |n| test(&solvers, n).map(|passes| passes.then_some(n)).transpose();
        (1..=last).into_par_iter().filter_map(passed).collect()
    }
}

fn chains(args: &Args, bench: &Bench, verdicts: &mut Verdicts) -> Result<Table> {
    let solvers = Solvers::new();
    let mut findings = Findings::new();
    for (what, targets) in [
        ("12509", vec![12_509]),
        ("49593 and 49594", vec![49_593, 49_594]),
        ("81·2^m + 17 for m = 8, 9 and 10", (8..=10).map(|m| (81 << m) + 17).collect()),
    ] {
        let lack: Result<Vec<_>> = targets.iter().map(|&n| solvers.lacks_star_chain(n)).collect();
        let all = lack?.into_iter().all(|lacks| lacks);
        findings.confirm(&format!("No shortest star chain: {what}"), "yes", yes_or_no(all))?;
    }
    let last = args.choose([12_509, 51_667, 51_667]);
    let non_star =
        bench.once("non-star", last, |&last| Solvers::scan(last, Solvers::lacks_star_chain))?;
    let known = published::read("published/non_star_A349044")?;
    let mut known = known.iter().map(|row| row.get("n")).collect::<Result<Vec<u64>>>()?;
    known.retain(|&n| n <= last);
    let ours = same("list of non-star numbers", non_star, known)?;
    findings.note(
        &format!("All such n up to {}", grouped(last)),
        "the first is 12509",
        joined(ours, ", "),
    );

    let mut thirds = Vec::new();
    solvers.counter.all(29_479, &Limits::default(), |chain| {
        thirds.push(chain.values()[2].clone());
        ControlFlow::Continue(())
    })?;
    let start = !thirds.is_empty() && thirds.iter().all(|third| *third == 3u8.into());
    findings.confirm("Every shortest chain for 29479 starts 1, 2, 3", "yes", yes_or_no(start))?;
    findings.confirm("NMC(29)", "132", solvers.count(29)?)?;
    findings.confirm("NMC(15126)", "1047580", solvers.count(15_126)?)?;
    let last = args.choose([256, FIRST_MILLION, FIRST_MILLION]);
    let many = bench.once("counts", last, |&last| {
        Solvers::scan(last, |solvers, n| Ok(solvers.count(n)? > 1_000_000))
    })?;
    let expected = (last >= FIRST_MILLION).then_some(FIRST_MILLION);
    let ours = same("first n with over a million chains", many.first().copied(), expected)?;
    let ours = ours.map_or(format!("none up to {}", grouped(last)), |n| n.to_string());
    let claim = "The first n with over a million shortest chains";
    findings.note(claim, "15126", &ours);
    if expected.is_some() {
        let why =
            "The chains of every n up to there are counted, and any other answer fails the run.";
        verdicts.add(claim, FIRST_MILLION, ours, true, why);
    }
    Ok(findings.0)
}
