//! A program's instructions in the form in which code spells them.

use std::collections::HashSet;

use minchain_core::Op;
use minchain_core::program::{Program, Variable};

/// What a statement does to powers of x.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Mul,
    Square,
    Div,
}

impl Operation {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Mul => "mul",
            Self::Square => "square",
            Self::Div => "div",
        }
    }
}

/// How a run of squarings is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Runs {
    /// As one statement, for an operation that squares n times.
    Whole,
    /// So that a statement is repeated only in place, as a loop needs: the first squaring stands
    /// alone if it writes another variable.
    InPlace,
}

/// `dest = operation(left, right)`. Only a squaring has `times` above 1.
#[derive(Clone, Copy)]
pub(crate) struct Statement {
    pub(crate) operation: Operation,
    pub(crate) dest: Variable,
    pub(crate) left: Variable,
    pub(crate) right: Variable,
    pub(crate) times: usize,
    /// Whether this is the first write to `dest`.
    pub(crate) declares: bool,
    /// Whether a later statement writes `dest` again.
    pub(crate) overwritten: bool,
}

/// The statements of a program that has no product of exponents.
pub(crate) fn statements(program: &Program, runs: Runs) -> Vec<Statement> {
    let mut statements = Vec::new();
    let mut declared = HashSet::new();
    for instruction in program.instructions() {
        let (dest, left, right) = (instruction.dest, instruction.left, instruction.right);
        let operation = match instruction.op {
            Op::Sub => Operation::Div,
            _ if instruction.squarings > 0 => Operation::Square,
            _ => Operation::Mul,
        };
        let (times, declares) = (instruction.squarings.max(1), declared.insert(dest));
        let whole = Statement { operation, dest, left, right, times, declares, overwritten: false };
        if runs == Runs::InPlace && times > 1 && dest != left {
            let rest =
                Statement { left: dest, right: dest, times: times - 1, declares: false, ..whole };
            statements.extend([Statement { times: 1, ..whole }, rest]);
        } else {
            statements.push(whole);
        }
    }
    let mut written_later = HashSet::new();
    for statement in statements.iter_mut().rev() {
        statement.overwritten = !written_later.insert(statement.dest);
    }
    statements
}

/// How often `statements` run `operation`.
pub(crate) fn count(statements: &[Statement], operation: Operation) -> usize {
    let runs = statements.iter().filter(|statement| statement.operation == operation);
    runs.map(|statement| statement.times).sum()
}

/// The names of the temporaries.
pub(crate) fn temporaries(program: &Program) -> Vec<String> {
    (0..program.temporaries()).map(|number| Variable::Temporary(number).to_string()).collect()
}

/// Each output, and whether it cannot be moved: it is x, or serves a later output too.
pub(crate) fn outputs(program: &Program) -> Vec<(Variable, bool)> {
    let mut taken = HashSet::from([Variable::Input]);
    let mut outputs: Vec<_> =
        program.outputs().iter().rev().map(|&output| (output, !taken.insert(output))).collect();
    outputs.reverse();
    outputs
}
