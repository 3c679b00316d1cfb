//! The flags of generated code.

use anyhow::{Context, Result};
use clap::Args;
use minchain::{BigUint, Solution};
use minchain_formats::CodeNames;

const CODE: &str = "Code for your library";

#[derive(Args, Debug, Default)]
pub(crate) struct CodeOptions {
    /// The type of x, such as k256::Scalar, 'fe[]' or Element
    #[arg(long, value_name = "TYPE", help_heading = CODE)]
    element: Option<String>,
    /// The operation that multiplies, which the code then calls directly
    #[arg(long, value_name = "NAME", help_heading = CODE)]
    mul: Option<String>,
    /// The operation that squares
    #[arg(long, value_name = "NAME", help_heading = CODE)]
    square: Option<String>,
    /// An operation that squares n times, for runs of squarings
    #[arg(long, value_name = "NAME", help_heading = CODE)]
    square_n: Option<String>,
    /// An operation (a, n, b) that squares a n times, then multiplies by b
    #[arg(long, value_name = "NAME", conflicts_with = "write_model", help_heading = CODE)]
    square_n_mul: Option<String>,
    /// The operation that divides, for a chain that subtracts
    #[arg(long, value_name = "NAME", help_heading = CODE)]
    div: Option<String>,
    /// The Go package [default: minchain]
    #[arg(long, value_name = "NAME", help_heading = CODE)]
    package: Option<String>,
    /// The words before each function, such as 'static inline' in C or 'pub(crate) const' in Rust
    #[arg(long, value_name = "WORDS", conflicts_with = "write_model", help_heading = CODE)]
    modifiers: Option<String>,
    /// Write a function for each target, with these names in order. They call one helper, which
    /// --name names, for the steps that they share
    #[arg(long, value_name = "A,B,…", value_delimiter = ',')]
    #[arg(conflicts_with = "write_model", help_heading = CODE)]
    split: Vec<String>,
    /// With --output: write nothing, and exit with 1 if FILE differs from what would be written.
    /// `verify FILE --check` holds generated code to its own script and flags
    #[arg(long, conflicts_with = "write_model", help_heading = CODE)]
    pub(crate) check: bool,
}

impl CodeOptions {
    /// The first of the flags that shape the code, without its dashes, if one was given.
    pub(crate) fn first_given(&self) -> Option<&'static str> {
        let flags = [
            ("element", self.element.is_some()),
            ("mul", self.mul.is_some()),
            ("square", self.square.is_some()),
            ("square-n", self.square_n.is_some()),
            ("square-n-mul", self.square_n_mul.is_some()),
            ("div", self.div.is_some()),
            ("package", self.package.is_some()),
            ("modifiers", self.modifiers.is_some()),
            ("split", !self.split.is_empty()),
        ];
        flags.into_iter().find(|&(_, is_given)| is_given).map(|(flag, _)| flag)
    }

    pub(crate) fn names(&self) -> CodeNames {
        let mut names = CodeNames::default();
        names.element.clone_from(&self.element);
        names.mul.clone_from(&self.mul);
        names.square.clone_from(&self.square);
        names.square_n.clone_from(&self.square_n);
        names.square_n_mul.clone_from(&self.square_n_mul);
        names.div.clone_from(&self.div);
        names.package.clone_from(&self.package);
        names.modifiers.clone_from(&self.modifiers);
        names.split = self.split.iter().map(|name| name.trim().to_owned()).collect();
        names
    }

    /// Refuses a `--split` that does not name so many `targets`, before they are searched for.
    pub(crate) fn check_split(&self, targets: u64) -> Result<()> {
        self.names().check_targets(targets.try_into()?).context("--split")
    }

    /// `solution` with its targets as they were `listed`, if `--split` names them in that order.
    /// A search sorts them.
    pub(crate) fn in_split_order(
        &self,
        solution: Solution,
        listed: impl IntoIterator<Item = BigUint>,
    ) -> Result<Solution> {
        if self.split.is_empty() {
            return Ok(solution);
        }
        Ok(solution.with_target_order(&Vec::from_iter(listed))?)
    }
}
