//! What the writers of all languages need to know of the function that they write.

use super::names::{Callee, CodeNames, Language, Operation};
use super::parts::{Part, Parts, Role, number, overwrites_divisor};
use super::statement::{Body, Place, Runs, Statement};

pub(super) struct Function<'a> {
    pub(super) name: &'a str,
    pub(super) names: &'a CodeNames,
    pub(super) body: Body,
    pub(super) results: Results,
    /// The operations that the caller passes in: those without a name, but a division only if the
    /// file has one.
    pub(super) parameters: Vec<Operation>,
    language: Language,
    parts: &'a Parts<'a>,
    part: &'a Part<'a>,
}

/// How a function hands over its powers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Results {
    One,
    /// As a list, even a list of one.
    List,
    /// Each on its own, where the language allows that, so that they can go to any variables.
    Several,
}

/// A statement as a call.
pub(super) struct Call<'a> {
    pub(super) callee: Callee<'a>,
    operands: &'a [Place],
    /// The number of squarings, for an operation that takes it after its first operand.
    count: Option<usize>,
    /// How often a loop must make the call.
    pub(super) repeats: usize,
}

impl Call<'_> {
    /// The arguments from `first` on, with the operands as `spell` writes them.
    pub(super) fn arguments(&self, first: usize, spell: impl Fn(Place) -> String) -> String {
        let mut arguments: Vec<String> = self.operands.iter().copied().map(spell).collect();
        arguments.splice(1..1, self.count.map(|count| count.to_string()));
        arguments[first..].join(", ")
    }

    /// The call in a language whose operations return their result. An argument is written by
    /// `argument`, and the operand of an operator by `value`.
    pub(super) fn expression(
        &self,
        argument: fn(Place) -> String,
        value: fn(Place) -> String,
    ) -> String {
        let (left, right) = (self.operands[0], self.operands[self.operands.len() - 1]);
        match self.callee {
            Callee::Function(name) => format!("{name}({})", self.arguments(0, argument)),
            Callee::Method(name) => format!("{left}.{name}({})", self.arguments(1, argument)),
            Callee::Operator(sign) => format!("{} {sign} {}", value(left), value(right)),
        }
    }
}

impl<'a> Function<'a> {
    pub(super) fn new(language: Language, parts: &'a Parts<'a>, part: &'a Part<'a>) -> Self {
        let (name, names) = (part.name, parts.names);
        let runs = if names.square_n.is_some() { Runs::Whole } else { Runs::InPlace };
        let body = Body::new(&part.program, runs, names);
        let results = match part.role {
            Role::Sequence => Results::List,
            Role::Helper if body.outputs.len() > 1 => Results::Several,
            Role::Single | Role::Helper | Role::Target => Results::One,
        };
        let divides = parts.counts(&parts.whole).divisions > 0;
        let parameters = names.parameters().filter(|&it| it != Operation::Div || divides).collect();
        Self { name, names, body, results, parameters, language, parts, part }
    }

    /// Whether a statement calls the parameter `operation`.
    pub(super) fn calls(&self, operation: Operation) -> bool {
        let mut statements = self.body.statements.iter();
        statements.any(|it| it.operation == operation && self.call(it).count.is_none())
    }

    /// Whether the parameter `operation` is neither called nor passed on.
    pub(super) fn ignores(&self, operation: Operation) -> bool {
        !self.body.calls_helper() && !self.calls(operation)
    }

    /// How many powers `operation` takes.
    pub(super) fn arity(&self, operation: Operation) -> usize {
        match operation {
            Operation::Square => 1,
            Operation::Mul if self.parts.solution.ops().takes_difference() => 3,
            Operation::Mul | Operation::Div | Operation::SquareMul => 2,
        }
    }

    pub(super) fn call<'b>(&'b self, statement: &'b Statement) -> Call<'b> {
        let &Statement { operation, times, ref operands, .. } = statement;
        let (name, count, repeats) = match (operation, self.names.square_n.as_deref()) {
            (Operation::SquareMul, _) => (self.names.of(operation), Some(times), 1),
            (Operation::Square, Some(square_n)) if times > 1 => (Some(square_n), Some(times), 1),
            (Operation::Square | Operation::Mul | Operation::Div, _) => {
                (self.names.of(operation), None, times)
            }
        };
        let parameter = Callee::Function(self.language.parameter(operation));
        let callee = name.map_or(parameter, |name| Callee::new(name, self.language));
        Call { callee, operands, count, repeats }
    }

    /// The most rounds of any loop, or 1 if there is none.
    pub(super) fn longest_loop(&self) -> usize {
        self.body.statements.iter().map(|it| self.call(it).repeats).max().unwrap_or(1)
    }

    /// The helper's name, if this function calls it.
    pub(super) fn helper(&self) -> Option<&'a str> {
        self.body.calls_helper().then_some(self.parts.whole.name)
    }

    /// The function's inputs, and then its operations as `spell` writes them, which the helper takes
    /// in the same order.
    pub(super) fn passed_on(&self, spell: impl Fn(Operation) -> String) -> String {
        let inputs = self.body.inputs.iter().map(Place::to_string);
        inputs.chain(self.parameters.iter().copied().map(spell)).collect::<Vec<_>>().join(", ")
    }

    /// The variables that take the helper's outputs, with `_` for one that is not needed.
    pub(super) fn bindings(&self, mutable: &str) -> String {
        let bindings = self.body.received.iter().map(|it| match (it.is_read, it.overwritten) {
            (false, _) => "_".to_owned(),
            (true, false) => it.place.to_string(),
            (true, true) => format!("{mutable}{}", it.place),
        });
        bindings.collect::<Vec<_>>().join(", ")
    }

    /// What x is raised to, in the words of the function's comment.
    pub(super) fn powers(&self) -> String {
        match self.part.role {
            Role::Single => "the exponent above".to_owned(),
            Role::Sequence => "each exponent above, in that order".to_owned(),
            Role::Helper => "what the functions below start from".to_owned(),
            Role::Target => number(self.parts.exponents(&self.part.program)[0]),
        }
    }

    /// The sentences of the function's comment that hold in every language.
    pub(super) fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if self.part.role == Role::Target {
            notes.push(format!("In all it runs {}.", self.parts.counts(self.part)));
        }
        let sentences = [
            (self.body.inputs.len() > 1, "After x it takes the given powers of the script above."),
            (
                self.arity(Operation::Mul) == 3,
                "The multiplication takes x^a, x^b and then their difference, x^|a - b|.",
            ),
            (
                self.overwrites_divisor(),
                "A division writes over its divisor, its second operand, to save a temporary.",
            ),
        ];
        notes.extend(sentences.iter().filter(|it| it.0).map(|it| it.1.to_owned()));
        notes
    }

    /// What code that works in place asks of the operations.
    pub(super) fn sharing_rule(&self) -> String {
        let subject = if self.overwrites_divisor() { "But for a division, an" } else { "An" };
        format!("{subject} operation's result may be its first operand, and is never another.")
    }

    fn overwrites_divisor(&self) -> bool {
        self.parts.run_by(self.part).any(overwrites_divisor)
    }
}
