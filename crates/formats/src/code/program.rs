//! A chain as straight-line code over x and a few temporaries, as the templates see it.

use std::collections::HashSet;

use minchain_core::program::{self, Variable};
use minchain_core::{Op, Solution};
use serde::Serialize;

#[derive(Default, Serialize)]
pub(super) struct Program {
    instructions: Vec<Instruction>,
    temporaries: Vec<String>,
    outputs: Vec<Output>,
    squarings: usize,
    multiplications: usize,
    divisions: usize,
}

/// `dest = op(left, right)`, `times` times over. Only a squaring in place is ever repeated.
#[derive(Clone, Serialize)]
struct Instruction {
    op: &'static str,
    dest: String,
    left: String,
    right: String,
    times: usize,
    /// Whether this is the first write to `dest`.
    declares: bool,
    /// Whether a later instruction writes `dest` again.
    overwritten: bool,
}

#[derive(Serialize)]
struct Output {
    /// The target: in decimal up to 64 bits, and in hexadecimal beyond.
    exponent: String,
    variable: String,
    /// Whether the variable is x or serves a later output too, so that it cannot be moved.
    shared: bool,
}

impl Program {
    /// The chain of `solution` has no product.
    pub(super) fn new(solution: &Solution) -> Self {
        let scheduled = solution.program();
        let mut program = Self::default();
        scheduled.instructions().iter().for_each(|node| program.compute(node));
        let mut written_later = HashSet::new();
        for instruction in program.instructions.iter_mut().rev() {
            instruction.overwritten = !written_later.insert(instruction.dest.clone());
        }
        let mut taken = HashSet::from([Variable::Input]);
        let outputs =
            solution.exponents().iter().zip(scheduled.outputs()).rev().map(|(target, &node)| {
                Output {
                    exponent: if target.bits() > 64 {
                        format!("{target:#x}")
                    } else {
                        target.to_string()
                    },
                    variable: node.to_string(),
                    shared: !taken.insert(node),
                }
            });
        program.outputs = outputs.collect();
        program.outputs.reverse();
        program
    }

    fn compute(&mut self, node: &program::Instruction) {
        let (op, count) = match node.op {
            Op::Sub => ("div", &mut self.divisions),
            _ if node.squarings > 0 => ("square", &mut self.squarings),
            _ => ("mul", &mut self.multiplications),
        };
        let times = node.squarings.max(1);
        *count += times;
        let [dest, left, right] = [node.dest, node.left, node.right].map(|name| name.to_string());
        let declares = node.dest == Variable::Temporary(self.temporaries.len());
        if declares {
            self.temporaries.push(dest.clone());
        }
        let mut instruction =
            Instruction { op, dest, left, right, times, declares, overwritten: false };
        if times > 1 && instruction.dest != instruction.left {
            self.instructions.push(Instruction { times: 1, ..instruction.clone() });
            let (left, right) = (instruction.dest.clone(), instruction.dest.clone());
            instruction =
                Instruction { left, right, times: times - 1, declares: false, ..instruction };
        }
        self.instructions.push(instruction);
    }
}
