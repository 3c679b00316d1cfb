//! A program's instructions in the form in which code spells them.

use std::collections::{HashMap, HashSet};
use std::fmt;

use minchain_core::program::{self, Program, Variable};

use super::names::{CodeNames, Operation};

/// A variable of the generated code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Place {
    /// x for 0, and then the given powers.
    Input(usize),
    Temporary(usize),
}

impl Place {
    pub(super) const X: Self = Self::Input(0);

    fn of(variable: Variable, program: &Program) -> Self {
        match variable {
            Variable::Input => Self::X,
            Variable::Temporary(number) => match number.checked_sub(program.temporaries()) {
                Some(given) => Self::Input(given + 1),
                None => Self::Temporary(number),
            },
        }
    }

    pub(super) fn is_input(self) -> bool {
        matches!(self, Self::Input(_))
    }

    /// A pointer or reference to it. An input is one already.
    pub(super) fn address(self) -> String {
        if self.is_input() { self.to_string() } else { format!("&{self}") }
    }

    /// Its value, where an input is a pointer or reference.
    pub(super) fn value(self) -> String {
        if self.is_input() { format!("*{self}") } else { self.to_string() }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Input(0) => f.write_str("x"),
            Self::Input(number) => write!(f, "g{}", number - 1),
            Self::Temporary(number) => write!(f, "t{number}"),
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

/// `dest = operation(operands)`.
#[derive(Clone)]
pub(crate) struct Statement {
    pub(crate) operation: Operation,
    pub(crate) dest: Place,
    pub(crate) operands: Vec<Place>,
    /// How often the first operand is squared, or 1 where it is not.
    pub(crate) times: usize,
    /// Whether this is the first write to `dest`.
    pub(crate) declares: bool,
    /// Whether a later statement writes `dest` again.
    pub(crate) overwritten: bool,
    /// The element of the chain that `dest` holds after so many more squarings.
    pub(crate) leads_to: (usize, usize),
}

/// A temporary that starts with an output of the helper.
#[derive(Clone, Copy)]
pub(crate) struct Received {
    pub(crate) place: Place,
    /// Whether this function needs that power.
    pub(crate) is_read: bool,
    pub(crate) overwritten: bool,
}

/// All that one function does.
pub(crate) struct Body {
    pub(crate) inputs: Vec<Place>,
    pub(crate) temporaries: Vec<Place>,
    pub(crate) received: Vec<Received>,
    pub(crate) statements: Vec<Statement>,
    pub(crate) outputs: Vec<Place>,
}

impl Body {
    /// The body for a program that has no product of exponents.
    pub(crate) fn new(program: &Program, runs: Runs, names: &CodeNames) -> Self {
        let place = |&variable: &Variable| Place::of(variable, program);
        let mut statements = statements(program);
        if names.square_n_mul.is_some() {
            statements = fuse(statements);
        }
        if runs == Runs::InPlace {
            statements = statements.into_iter().flat_map(in_place).collect();
        }
        let outputs: Vec<Place> = program.outputs().iter().map(place).collect();

        // Backwards, `needed` ends as the variables that are read before they are written.
        let mut needed: HashSet<Place> = outputs.iter().copied().collect();
        let mut written = HashSet::new();
        for statement in statements.iter_mut().rev() {
            statement.overwritten = !written.insert(statement.dest);
            needed.remove(&statement.dest);
            needed.extend(&statement.operands);
        }
        let receive = |place| Received {
            place,
            is_read: needed.contains(&place),
            overwritten: written.contains(&place),
        };
        let received = (0..program.received()).map(Place::Temporary).map(receive).collect();
        let mut declared = needed;
        statements.iter_mut().for_each(|it| it.declares = declared.insert(it.dest));
        Self {
            inputs: program.inputs().iter().map(place).collect(),
            temporaries: (0..program.temporaries()).map(Place::Temporary).collect(),
            received,
            statements,
            outputs,
        }
    }

    pub(super) fn calls_helper(&self) -> bool {
        !self.received.is_empty()
    }

    /// For each input, whether nothing reads it. The helper is handed them all.
    pub(super) fn unused_inputs(&self) -> Vec<bool> {
        let operands = self.statements.iter().flat_map(|statement| &statement.operands);
        let read: HashSet<&Place> = operands.chain(&self.outputs).collect();
        self.inputs.iter().map(|input| !self.calls_helper() && !read.contains(input)).collect()
    }

    /// Each output, and whether it cannot be moved: it is an input, or serves a later output too.
    pub(crate) fn shared_outputs(&self) -> Vec<(Place, bool)> {
        let mut taken: HashSet<Place> = self.inputs.iter().copied().collect();
        let mut outputs: Vec<_> =
            self.outputs.iter().rev().map(|&output| (output, !taken.insert(output))).collect();
        outputs.reverse();
        outputs
    }
}

fn statements(program: &Program) -> Vec<Statement> {
    let statement = |instruction: &program::Instruction| Statement {
        operation: match instruction.operation() {
            program::Operation::Square => Operation::Square,
            program::Operation::Mul => Operation::Mul,
            program::Operation::Div => Operation::Div,
            program::Operation::Product => unreachable!("a chain with a product has no code"),
        },
        dest: Place::of(instruction.dest, program),
        operands: instruction.operands().map(|operand| Place::of(operand, program)).collect(),
        times: instruction.squarings.max(1),
        declares: false,
        overwritten: false,
        leads_to: (instruction.element, 0),
    };
    program.instructions().iter().map(statement).collect()
}

/// Joins each run of squarings with the multiplication that alone reads it. The run moves down to
/// that multiplication, which it can unless its operand is overwritten on the way.
fn fuse(statements: Vec<Statement>) -> Vec<Statement> {
    let mut fused: Vec<Option<Statement>> = Vec::with_capacity(statements.len());
    // Where each variable was last written, and which of them hold a run that nothing has read.
    let mut written_at: HashMap<Place, usize> = HashMap::new();
    let mut unread_runs: HashSet<Place> = HashSet::new();
    for mut statement in statements {
        let dest = statement.dest;
        if let (Operation::Mul, &[first, factor]) = (statement.operation, &statement.operands[..])
            && first == dest
            && unread_runs.contains(&dest)
        {
            let at = written_at[&dest];
            let is_kept = |place| written_at.get(&place).is_none_or(|&written| written <= at);
            if let Some(run) = fused[at].take_if(|run| is_kept(run.operands[0])) {
                statement.operation = Operation::SquareMul;
                statement.operands = vec![run.operands[0], factor];
                statement.times = run.times;
            }
        }
        for place in statement.operands.iter().chain([&dest]) {
            unread_runs.remove(place);
        }
        if statement.operation == Operation::Square {
            unread_runs.insert(dest);
        }
        written_at.insert(dest, fused.len());
        fused.push(Some(statement));
    }
    fused.into_iter().flatten().collect()
}

/// `statement` as [`Runs::InPlace`] has it.
fn in_place(statement: Statement) -> Vec<Statement> {
    let Statement { operation, dest, times, leads_to: (element, _), .. } = statement;
    if operation != Operation::Square || times == 1 || statement.operands == [dest] {
        return vec![statement];
    }
    let first = Statement { times: 1, leads_to: (element, times - 1), ..statement.clone() };
    vec![first, Statement { operands: vec![dest], times: times - 1, ..statement }]
}

/// The names of `places`, with commas between them.
pub(super) fn listed(places: &[Place]) -> String {
    places.iter().map(Place::to_string).collect::<Vec<_>>().join(", ")
}
