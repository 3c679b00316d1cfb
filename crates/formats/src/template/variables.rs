//! What a template sees.

use std::collections::BTreeMap;

use minchain_core::{Ops, Solution};
use serde::Serialize;

use crate::CodeNames;
use crate::code::number;
use crate::code::statement::{self, Operation, Runs, Statement};

#[derive(Serialize)]
pub(crate) struct Variables<'a, T> {
    /// The fields of the JSON output.
    #[serde(flatten)]
    fields: T,
    name: &'a str,
    /// Those of the [`CodeNames`] that were given.
    #[serde(flatten)]
    names: BTreeMap<&'static str, &'a str>,
    version: &'static str,
    #[serde(flatten)]
    code: Option<Code>,
}

/// What a chain with a product of exponents lacks.
#[derive(Serialize)]
struct Code {
    program: Program,
    script: String,
}

impl<'a, T> Variables<'a, T> {
    pub(crate) fn new(
        solution: &Solution,
        fields: T,
        script: impl FnOnce() -> String,
        name: &'a str,
        names: &'a CodeNames,
    ) -> Self {
        let CodeNames { element, mul, square, square_n, div, package } = names;
        let names = [
            ("element", element),
            ("mul", mul),
            ("square", square),
            ("square_n", square_n),
            ("div", div),
            ("package", package),
        ];
        let names = names.into_iter().filter_map(|(role, name)| Some((role, name.as_deref()?)));
        let has_code = solution.chain().check_ops(Ops::AddSub).is_ok();
        let code = has_code.then(|| Code { program: Program::new(solution), script: script() });
        Self { fields, name, names: names.collect(), version: env!("CARGO_PKG_VERSION"), code }
    }
}

#[derive(Serialize)]
struct Program {
    instructions: Vec<Instruction>,
    /// The same, with each run of squarings whole.
    operations: Vec<Instruction>,
    temporaries: Vec<String>,
    outputs: Vec<Output>,
    squarings: usize,
    multiplications: usize,
    divisions: usize,
}

/// A [`Statement`], and the exponent that its `dest` then holds.
#[derive(Serialize)]
struct Instruction {
    op: &'static str,
    dest: String,
    left: String,
    right: String,
    times: usize,
    declares: bool,
    overwritten: bool,
    exponent: String,
}

#[derive(Serialize)]
struct Output {
    exponent: String,
    variable: String,
    shared: bool,
}

impl Program {
    fn new(solution: &Solution) -> Self {
        let program = solution.program();
        let whole = statement::statements(&program, Runs::Whole);
        let in_place = statement::statements(&program, Runs::InPlace);
        // A run that was split has two statements: the first lacks the second's doublings.
        let spell = |statements: &[Statement]| {
            let mut statements = statements.iter();
            let mut spelled = Vec::new();
            for instruction in program.instructions() {
                let last = &solution.chain().values()[instruction.element];
                let mut remaining = instruction.squarings.max(1);
                while remaining > 0
                    && let Some(statement) = statements.next()
                {
                    remaining -= statement.times;
                    spelled.push(Instruction::new(statement, number(&(last >> remaining))));
                }
            }
            spelled
        };
        let outputs = solution.exponents().iter().zip(statement::outputs(&program));
        let outputs = outputs.map(|(exponent, (variable, shared))| Output {
            exponent: number(exponent),
            variable: variable.to_string(),
            shared,
        });
        Self {
            instructions: spell(&in_place),
            operations: spell(&whole),
            temporaries: statement::temporaries(&program),
            outputs: outputs.collect(),
            squarings: statement::count(&whole, Operation::Square),
            multiplications: statement::count(&whole, Operation::Mul),
            divisions: statement::count(&whole, Operation::Div),
        }
    }
}

impl Instruction {
    fn new(statement: &Statement, exponent: String) -> Self {
        let &Statement { operation, dest, left, right, times, declares, overwritten } = statement;
        let [dest, left, right] = [dest, left, right].map(|variable| variable.to_string());
        Self { op: operation.name(), dest, left, right, times, declares, overwritten, exponent }
    }
}
