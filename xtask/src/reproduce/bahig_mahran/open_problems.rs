//! Section 8's NSAMC, NN and MN, and section 7.3's targets with no shortest star chain.

use std::collections::HashSet;

use anyhow::Result;
use minchain_amc::Engine;
use minchain_core::{BigUint, Limits};
use rayon::prelude::*;

use crate::measure::Bench;
use crate::published;
use crate::report::{Page, Table, grouped, joined, row};
use crate::reproduce::checks::{Findings, least_by_length, same, same_digest};
use crate::reproduce::{Args, Part, Verdicts};

pub(in crate::reproduce) fn write(
    args: &Args,
    page: &mut Page,
    verdicts: &mut Verdicts,
) -> Result<()> {
    let bench = args.bench(Part::MahranOpen)?;
    page.heading("Section 8: the open problems");
    by_length(args, &bench, page)?;
    by_target(args, &bench, page)?;
    verdicts
        .confirmed("The first targets with no shortest star chain", "281, 913, 941, 996, 997, 998");
    Ok(())
}

fn by_length(args: &Args, bench: &Bench, page: &mut Page) -> Result<()> {
    let oeis = published::read("published/oeis_bfile_sha256")?;
    let digest = published::find(&oeis, "sequence", "A230697")?.text("sha256");
    let last = args.choose([10_000, 1 << 15, 1 << 18]);
    let least = bench.once("MN", (last, digest), |&(last, digest)| {
        let table = Engine::new().lengths(1..=last, &Limits::default())?;
        same_digest(&table, 10_000, digest)?;
        Ok(least_by_length(&table))
    })?;
    let numbers =
        bench.once("NN", args.choose([7, 9, 9]), |&steps| Ok(numbers_by_length(steps)))?;
    let known = published::read("published/amc_least_A383001")?;
    let printed = [(1, 1), (1, 2), (2, 3), (5, 5), (16, 7)];
    let mut table = Table::new(&["r", "NN(r)", "Paper's NN", "MN(r)", "Paper's MN"]);
    for r in 0..least.len().max(numbers.len()) {
        let cell = |ours: Option<&u64>, column| -> Result<String> {
            let Some(&ours) = ours else { return Ok("–".into()) };
            if let Some(row) = known.get(r).filter(|row| !row.text(column).is_empty()) {
                same(column, ours, row.get(column)?)?;
            }
            Ok(grouped(ours))
        };
        let theirs = printed.get(r).map_or(row!["", ""], |(nn, mn)| row![nn, mn]);
        let (nn, mn) = (cell(numbers.get(r), "count")?, cell(least.get(r), "least_n")?);
        table.push(row![r, nn, theirs[0], mn, theirs[1]]);
    }
    page.text(&format!(
        "NN(r) is how many numbers have length r, from a walk over all chains. MN(r) is the least of \
         them, from the lengths up to {}. Both were checked against the OEIS as far as it goes, as \
         were all lengths up to 10,000.",
        grouped(last)
    ));
    page.table("nn-mn", &table)
}

/// NN(0) to NN(`steps`). The numbers outgrow any table, so this walks every chain.
fn numbers_by_length(steps: usize) -> Vec<u64> {
    let mut reached = HashSet::from([BigUint::from(1u8)]);
    let mut numbers = vec![1];
    for length in 1..=steps {
        let before = reached.len();
        reach(&mut vec![1u8.into()], length, &mut reached);
        numbers.push((reached.len() - before) as u64);
    }
    numbers
}

/// Adds to `reached` where `chain` can end after `steps` more steps, the last of them a star step.
fn reach(chain: &mut Vec<BigUint>, steps: usize, reached: &mut HashSet<BigUint>) {
    let last = chain.len() - 1;
    let mut children = Vec::new();
    for left in if steps == 1 { last } else { 0 }..=last {
        let made =
            chain[..=left].iter().flat_map(|right| [&chain[left] + right, &chain[left] * right]);
        children.extend(made.filter(|child| *child > chain[last]));
    }
    if steps == 1 {
        reached.extend(children);
        return;
    }
    children.sort_unstable();
    children.dedup();
    for child in children {
        chain.push(child);
        reach(chain, steps - 1, reached);
        chain.pop();
    }
}

fn by_target(args: &Args, bench: &Bench, page: &mut Page) -> Result<()> {
    let last = args.choose([1024, 10_000, 10_000]);
    let counts = bench.once("NSAMC", last, |&last| {
        let rows = (1..=last).into_par_iter().map(|x| {
            let all = Engine::new().count(x, &Limits::default())?;
            let star = Engine::new().star_only(true).find(x, &Limits::default())?;
            Ok((x, all.length, star.chain().length(), u64::try_from(all.chains)?))
        });
        rows.collect::<Result<Vec<_>>>()
    })?;
    let non_star: Vec<u64> = counts.iter().filter(|row| row.1 < row.2).map(|row| row.0).collect();
    let known = published::read("published/amc_non_star")?;
    for (index, row) in known.iter().enumerate() {
        let expected = Some(row.get("n")?).filter(|&x: &u64| x <= last);
        same("target with no shortest star chain", non_star.get(index).copied(), expected)?;
    }
    let single: Vec<u64> = counts.iter().filter(|row| row.3 == 1).map(|row| row.0).collect();
    let first = |targets: &[u64], count| joined(targets.iter().take(count), ", ");
    let mut findings = Findings::new();
    let theirs = "281, 913, 941, 996, 997, 998";
    findings.confirm("The first with no shortest star chain", theirs, first(&non_star, 6))?;
    findings.note("How many have no shortest star chain", "", non_star.len());
    findings.note("How many have NSAMC(x) = 1", "many", single.len());
    findings.note("The first with NSAMC(x) = 1", "", first(&single, 16));
    if let Some((x, _, _, most)) = counts.iter().max_by_key(|row| row.3) {
        findings.note("The largest NSAMC(x)", "", format!("{} at {x}", grouped(*most)));
    }
    page.text(&format!("NSAMC(x) is the number of shortest chains. Up to {}:", grouped(last)));
    page.table("nsamc-summary", &findings.0)?;
    let mut table = Table::new(&["x", "length", "star length", "chains"]);
    counts.iter().for_each(|(x, length, star, chains)| table.push(row![x, length, star, chains]));
    page.data("nsamc", "NSAMC(x) for each x", &table)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_walk_finds_the_papers_numbers() {
        assert_eq!(numbers_by_length(4), [1, 1, 2, 5, 16]);
    }
}
