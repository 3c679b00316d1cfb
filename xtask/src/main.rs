//! `cargo xtask`: generates the project's datasets, tables and plots.

mod datasets;
mod exponents;
mod guard;
mod measure;
mod performance;
mod published;
mod report;
mod reproduce;
mod sample;
mod web;

use clap::Parser;

/// Generates minchain's datasets, tables and plots.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Writes the seeded inputs of the papers' experiments
    Datasets(datasets::Args),
    /// Compares the heuristic with others on cryptographic exponents, and keeps the records
    Exponents(exponents::Args),
    /// Checks the exact search on many targets, against a rule that is too sharp
    Guard(guard::Args),
    /// Measures the exact search, and writes the figures into the manual
    Performance(performance::Args),
    /// Runs the experiments of the four papers, and writes their tables and figures
    ReproduceTables(reproduce::Args),
    /// Builds the page into target/web, and may serve it
    Web(web::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Datasets(args) => datasets::run(args),
        Task::Exponents(args) => exponents::run(&args),
        Task::Guard(args) => guard::run(&args),
        Task::Performance(args) => performance::run(&args),
        Task::ReproduceTables(args) => reproduce::run(&args),
        Task::Web(args) => web::run(&args),
    }
}
