//! The functions of one file: one for all the targets, or a helper and one for each.

use std::fmt;

use minchain_core::program::{Operation, Program, Split};
use minchain_core::{BigUint, Solution};

use super::names::CodeNames;
use crate::WriteError;

/// What a function is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// It gives the one power of a chain.
    Single,
    /// It gives a list of powers, even a list of one.
    Sequence,
    /// It makes what the other functions of a split start from.
    Helper,
    /// It gives one of the powers of a split.
    Target,
}

pub(crate) struct Part<'a> {
    pub(crate) name: &'a str,
    pub(crate) role: Role,
    pub(crate) program: Program,
}

pub(crate) struct Parts<'a> {
    pub(crate) solution: &'a Solution,
    pub(crate) names: &'a CodeNames,
    /// The function for all the targets. A split leaves it out, and gives its name to the helper.
    pub(crate) whole: Part<'a>,
    pub(crate) helper: Option<Part<'a>>,
    /// The functions of a split.
    pub(crate) targets: Vec<Part<'a>>,
    /// The limit on temporaries, if the helper was shortened to meet it.
    pub(super) binding_limit: Option<usize>,
}

impl<'a> Parts<'a> {
    pub(crate) fn new(
        solution: &'a Solution,
        is_sequence: bool,
        name: &'a str,
        names: &'a CodeNames,
    ) -> Result<Self, WriteError> {
        names.check_ops(solution.ops())?;
        names.check_targets(solution.targets().len())?;
        let role = if is_sequence { Role::Sequence } else { Role::Single };
        let whole = Part { name, role, program: solution.program() };
        let (helper, targets, binding_limit) = (None, Vec::new(), None);
        let mut parts = Self { solution, names, whole, helper, targets, binding_limit };
        if !names.split.is_empty() {
            let within = |limit| {
                Split::new(solution.chain(), solution.exponents(), limit)
                    .expect("a solution's chain has its exponents")
            };
            let split = within(solution.max_temporaries());
            let part =
                |name, role, program: &Program| Part { name, role, program: program.clone() };
            let targets = names.split.iter().zip(split.functions());
            parts.targets = targets.map(|(name, it)| part(name, Role::Target, it)).collect();
            parts.helper = split.helper().map(|helper| part(name, Role::Helper, helper));
            parts.binding_limit = solution.max_temporaries().filter(|_| split != within(None));
        }
        Ok(parts)
    }

    pub(super) fn is_sequence(&self) -> bool {
        self.whole.role == Role::Sequence
    }

    /// The functions that the file has, in order.
    pub(crate) fn all(&self) -> impl Iterator<Item = &Part<'a>> {
        let whole = self.targets.is_empty().then_some(&self.whole);
        whole.into_iter().chain(&self.helper).chain(&self.targets)
    }

    /// The exponents of the outputs of `program`.
    pub(crate) fn exponents(&self, program: &Program) -> Vec<&'a BigUint> {
        let values = self.solution.chain().values();
        program.output_elements().iter().map(|&element| &values[element]).collect()
    }

    /// The programs that a call of `part` runs: the helper's, and its own.
    pub(super) fn run_by<'b>(&'b self, part: &'b Part<'a>) -> impl Iterator<Item = &'b Program> {
        let helper = self.helper.iter().filter(|_| part.program.received() > 0);
        helper.chain([part]).map(|part| &part.program)
    }

    /// The operations that a call of `part` runs.
    pub(super) fn counts(&self, part: &Part<'a>) -> Counts {
        Counts::of(self.run_by(part))
    }
}

/// Whether the result of a division takes the place of its divisor.
pub(crate) fn overwrites_divisor(program: &Program) -> bool {
    program.instructions().iter().any(|it| it.operands().skip(1).any(|other| other == it.dest))
}

/// How often some programs run each operation.
#[derive(Default)]
pub(crate) struct Counts {
    pub(crate) squarings: usize,
    pub(crate) multiplications: usize,
    pub(crate) divisions: usize,
}

impl Counts {
    pub(crate) fn of<'a>(programs: impl IntoIterator<Item = &'a Program>) -> Self {
        let mut counts = Self::default();
        for instruction in programs.into_iter().flat_map(Program::instructions) {
            match instruction.operation() {
                Operation::Square => counts.squarings += instruction.squarings,
                Operation::Mul | Operation::Product => counts.multiplications += 1,
                Operation::Div => counts.divisions += 1,
            }
        }
        counts
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let squarings = counted(self.squarings, "squaring", "squarings");
        let multiplications = counted(self.multiplications, "multiplication", "multiplications");
        write!(f, "{squarings}, {multiplications}")?;
        match self.divisions {
            0 => Ok(()),
            divisions => write!(f, ", {}", counted(divisions, "division", "divisions")),
        }
    }
}

pub(super) fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// In decimal up to 64 bits, and in hexadecimal beyond.
pub(crate) fn number(value: &BigUint) -> String {
    if value.bits() > 64 { format!("{value:#x}") } else { value.to_string() }
}
