//! `cargo xtask reproduce-tables`: the papers' experiments, with their figures beside ours.

mod abbas_gustafsson;
mod bahig_kotb;
mod bahig_mahran;
mod checks;
mod front;
mod options;
mod order;
mod thurber;

use std::collections::BTreeSet;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

use crate::published;
use crate::report::{Page, hardware};
use crate::sample::Validation;
use front::Verdicts;
pub(crate) use options::Args;
use options::{Paper, Part, name};

/// Runs a paper's experiments, and writes them up.
type Write = fn(&Args, &mut Page, &mut Verdicts) -> Result<()>;

pub(crate) fn run(args: &Args) -> Result<()> {
    if !args.part.is_empty() {
        return measure(args);
    }
    let all = Paper::value_variants().iter();
    let chosen = all.filter(|paper| args.paper.is_empty() || args.paper.contains(paper));
    // One paper's failure costs the others nothing.
    let failures = chosen.filter_map(|&paper| reproduce(paper, args).err());
    let mut failures: Vec<String> =
        failures.map(|error| format!("{error:#}")).inspect(|why| eprintln!("== {why}")).collect();
    failures.extend(front::write(&args.out).err().map(|error| format!("{error:#}")));
    ensure!(
        failures.is_empty(),
        "{}\nThe finished measurements are kept, and --resume reuses them.",
        failures.join("\n")
    );
    Ok(())
}

/// Measures the chosen parts, and writes no page.
fn measure(args: &Args) -> Result<()> {
    let parts = BTreeSet::from_iter(args.part.iter().copied());
    // A timed part starts by getting the trees that it needs.
    let follows = |trees, timed| parts.contains(&trees) && parts.contains(&timed);
    for &part in &parts {
        eprintln!("== {}", name(&part));
        let (page, verdicts) = (&mut Page::new(&args.out, "", ""), &mut Verdicts::new());
        match part {
            Part::ThurberPops => thurber::pops::write(args, page, verdicts),
            Part::ThurberFindings => thurber::findings::write(args, page, verdicts),
            Part::KotbTrees if follows(part, Part::KotbPaper) => Ok(()),
            Part::KotbTrees => bahig_kotb::Trees::measure(args).map(drop),
            Part::KotbPaper => bahig_kotb::paper(args).map(drop),
            Part::KotbExamples => bahig_kotb::examples::write(args, page, verdicts),
            Part::KotbTuned => bahig_kotb::tuned::measure(args).map(drop),
            Part::MahranTrees if follows(part, Part::MahranTimes) => Ok(()),
            Part::MahranTrees => bahig_mahran::Trees::measure(args).map(drop),
            Part::MahranTimes => bahig_mahran::timings::write(args, page, verdicts),
            Part::MahranOpen => bahig_mahran::open_problems::write(args, page, verdicts),
            Part::MahranLemma => bahig_mahran::lemma::write(args, page, verdicts),
            Part::IlpCut => abbas_gustafsson::cut::write(args, page, verdicts),
            Part::IlpTables => abbas_gustafsson::tables::write(args, page, verdicts),
        }?;
    }
    Ok(())
}

fn about(paper: Paper) -> (&'static str, Write) {
    match paper {
        Paper::Thurber => (thurber::TITLE, thurber::write),
        Paper::BahigKotb => (bahig_kotb::TITLE, bahig_kotb::write),
        Paper::BahigMahran => (bahig_mahran::TITLE, bahig_mahran::write),
        Paper::AbbasGustafsson => (abbas_gustafsson::TITLE, abbas_gustafsson::write),
    }
}

fn reproduce(paper: Paper, args: &Args) -> Result<()> {
    let ((title, write), name, start) = (about(paper), name(&paper), Instant::now());
    eprintln!("== {title}");
    let (mut page, mut verdicts) = (Page::new(&args.out, &name, title), Verdicts::new());
    page.text(&preamble(args)?);
    write(args, &mut page, &mut verdicts).context(title)?;
    verdicts.attach(&mut page)?;
    page.finish()?;
    let (path, seconds) = (args.out.join(name), start.elapsed().as_secs());
    eprintln!("== wrote {}.md in {seconds} s", path.display());
    Ok(())
}

fn preamble(args: &Args) -> Result<String> {
    let seed: u64 = published::read("seed")?.first().context("seed.csv is empty")?.get("seed")?;
    Ok(format!(
        "- Command: `{}`\n- Hardware: {}\n- Seed: {seed}\n\n\
         {}Times are in seconds. One-thread runs go side by side, one on each core. \
         [The front page](README.md) sums up, and explains the marks \"≈\", \"±\" and \"≥\".",
        args.command(),
        hardware::describe(),
        args.choose(["**A quick run takes only a few of the targets.** ", "", ""]),
    ))
}

/// The section that sets estimates beside real runs.
fn write_validation(page: &mut Page, about: &str, validations: &[&Validation]) -> Result<()> {
    page.heading("The estimates against real runs");
    page.text(&format!(
        "Every target is estimated first, so each real run tests an estimate. Runs of under 5 ms \
         are left out, as a sample holds much of their trees. {about}"
    ));
    page.table("validation", &Validation::summary(validations))?;
    page.text("Some runs that are not cheap are made only for this test. These are the slowest:");
    page.text(&Validation::runs(validations, 16 / validations.len()).markdown());
    page.data(
        "validation-runs",
        "All runs beside their estimates",
        &Validation::runs(validations, usize::MAX),
    )
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;

    #[derive(Parser)]
    struct Command {
        #[command(flatten)]
        args: Args,
    }

    #[test]
    fn a_failure_does_not_keep_the_next_paper_from_its_turn() {
        let not_a_folder = tempfile::NamedTempFile::new().unwrap();
        let out = not_a_folder.path().to_str().unwrap();
        let words = ["", "--quick", "--paper=thurber", "--paper=bahig-mahran", "--out", out];
        let message = run(&Command::parse_from(words).args).unwrap_err().to_string();
        assert!(message.contains("thurber") && message.contains("mahran"), "{message}");
    }
}
