//! What a template sees.

use std::collections::BTreeMap;

use minchain_core::Solution;
use serde::Serialize;

use crate::code::header;
use crate::code::parts::{Counts, Part, Parts, number, overwrites_divisor};
use crate::code::statement::{Body, Place, Runs, Statement};
use crate::{CodeNames, WriteError};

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
    code: Option<Code<'a>>,
}

/// What a chain with a product of exponents lacks.
#[derive(Serialize)]
struct Code<'a> {
    program: Program,
    /// The functions that the built-in languages write, in their order.
    functions: Vec<Function<'a>>,
    script: String,
    header: Vec<String>,
}

impl<'a, T> Variables<'a, T> {
    pub(crate) fn new(
        solution: &'a Solution,
        fields: T,
        script: impl FnOnce() -> String,
        is_sequence: bool,
        name: &'a str,
        names: &'a CodeNames,
    ) -> Result<Self, WriteError> {
        let parts = Parts::new(solution, is_sequence, name, names)?;
        let has_code = solution.chain().steps().iter().all(|step| step.op.acts_on_powers());
        let code = has_code.then(|| {
            let script = script();
            let function =
                |part: &Part<'a>| Function { name: part.name, program: Program::new(&parts, part) };
            Code {
                program: Program::new(&parts, &parts.whole),
                functions: parts.all().map(function).collect(),
                header: header::lines(&parts, None, &script),
                script,
            }
        });
        let version = env!("CARGO_PKG_VERSION");
        Ok(Self { fields, name, names: names.given().collect(), version, code })
    }
}

#[derive(Serialize)]
struct Function<'a> {
    name: &'a str,
    #[serde(flatten)]
    program: Program,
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
    inputs: Vec<String>,
    received: Vec<Received>,
    overwrites_divisor: bool,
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
    operands: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    difference: Option<String>,
}

#[derive(Serialize)]
struct Output {
    exponent: String,
    variable: String,
    shared: bool,
}

/// A temporary that starts with an output of the helper.
#[derive(Serialize)]
struct Received {
    variable: String,
    used: bool,
    overwritten: bool,
}

impl Program {
    fn new(parts: &Parts, part: &Part) -> Self {
        let program = &part.program;
        let [whole, in_place] =
            [Runs::Whole, Runs::InPlace].map(|runs| Body::new(program, runs, parts.names));
        let spell = |body: &Body| {
            body.statements.iter().map(|it| Instruction::new(it, parts.solution)).collect()
        };
        let outputs = parts.exponents(program).into_iter().zip(whole.shared_outputs());
        let outputs = outputs.map(|(exponent, (variable, shared))| Output {
            exponent: number(exponent),
            variable: variable.to_string(),
            shared,
        });
        let received = whole.received.iter().map(|it| Received {
            variable: it.place.to_string(),
            used: it.is_read,
            overwritten: it.overwritten,
        });
        let Counts { squarings, multiplications, divisions } = Counts::of([program]);
        Self {
            instructions: spell(&in_place),
            operations: spell(&whole),
            temporaries: spelled(&whole.temporaries),
            outputs: outputs.collect(),
            squarings,
            multiplications,
            divisions,
            inputs: spelled(&whole.inputs),
            received: received.collect(),
            overwrites_divisor: overwrites_divisor(program),
        }
    }
}

impl Instruction {
    fn new(statement: &Statement, solution: &Solution) -> Self {
        let &Statement { operation, dest, times, declares, overwritten, leads_to, .. } = statement;
        let (element, squarings_left) = leads_to;
        let operands = spelled(&statement.operands);
        Self {
            op: operation.name(),
            dest: dest.to_string(),
            left: operands[0].clone(),
            right: operands.get(1).unwrap_or(&operands[0]).clone(),
            times,
            declares,
            overwritten,
            exponent: number(&(&solution.chain().values()[element] >> squarings_left)),
            difference: operands.get(2).cloned(),
            operands,
        }
    }
}

fn spelled(places: &[Place]) -> Vec<String> {
    places.iter().map(Place::to_string).collect()
}
