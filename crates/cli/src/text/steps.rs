//! A chain's steps, laid out for reading.

use std::collections::HashSet;
use std::io::{self, Write};

use minchain::{BigUint, Chain, Op, Step};

/// A chain whose values all fit in this many bits is written out in full.
const FULL_BITS: u64 = 65;
/// In a longer chain, values up to this size stand for themselves, and the others get names.
const UNNAMED_BITS: u64 = 20;

pub(super) fn write(out: &mut impl Write, chain: &Chain, targets: &[BigUint]) -> io::Result<()> {
    if chain.values().iter().all(|value| value.bits() <= FULL_BITS) {
        in_full(out, chain)
    } else {
        folded(out, chain, targets)
    }
}

fn in_full(out: &mut impl Write, chain: &Chain) -> io::Result<()> {
    let values: Vec<String> = chain.values().iter().map(BigUint::to_string).collect();
    writeln!(out, "Chain: {}", values.join(", "))?;
    let width = values.iter().map(String::len).max().unwrap_or(0);
    chain.steps().iter().zip(&values[1..]).try_for_each(|(step, value)| {
        let (left, right) = (&values[step.left], &values[step.right]);
        writeln!(out, "  {value:>width$} = {left} {} {right}", step.op.symbol())
    })
}

/// Writes a run of doublings as one shift, inside the step that uses it.
fn folded(out: &mut impl Write, chain: &Chain, targets: &[BigUint]) -> io::Result<()> {
    let (values, steps) = (chain.values(), chain.steps());
    let mut uses = vec![0usize; values.len()];
    for step in steps {
        uses[step.left] += 1;
        uses[step.right] += usize::from(!step.is_squaring());
    }
    let targets: HashSet<&BigUint> = targets.iter().collect();
    let is_target = |index: usize| targets.contains(&values[index]);
    let is_inlined = |index: usize| {
        index > 0 && steps[index - 1].is_squaring() && uses[index] == 1 && !is_target(index)
    };
    let name = |index: usize| match &values[index] {
        value if value.bits() <= UNNAMED_BITS => value.to_string(),
        _ => format!("x{index}"),
    };
    let unwind = |mut index: usize| {
        let mut shift = 0;
        while is_inlined(index) {
            (index, shift) = (steps[index - 1].left, shift + 1);
        }
        (name(index), shift)
    };
    let operand = |index: usize| match unwind(index) {
        (name, 0) => name,
        (name, shift) => format!("({name} << {shift})"),
    };
    let formula = |step: Step| match (step.op, unwind(step.left)) {
        (Op::Add, (name, shift)) if step.is_squaring() => format!("{name} << {}", shift + 1),
        (op, _) => format!("{} {} {}", operand(step.left), op.symbol(), operand(step.right)),
    };
    writeln!(out, "Steps, where xi is the chain's element i and `<< k` is k doublings:")?;
    for index in (1..values.len()).filter(|&index| !is_inlined(index)) {
        let line = format!("{:>9} = {:<28}", name(index), formula(steps[index - 1]));
        let mark = if is_target(index) { "(target)" } else { "" };
        let line = format!("{line} {} {mark}", remark(&values[index]));
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

/// What a named value is, if that can be said briefly.
fn remark(value: &BigUint) -> String {
    match value.bits() {
        ..=UNNAMED_BITS => String::new(),
        bits if value.count_ones() == bits => format!("2^{bits} - 1"),
        bits if bits <= 64 => format!("{value:#x}"),
        bits => format!("{bits} bits"),
    }
}

#[cfg(test)]
mod tests {
    use minchain::{ChainBuilder, Element};

    use super::*;

    #[test]
    fn long_chains_fold_their_doublings() {
        let mut builder = ChainBuilder::new();
        let mut ones = Element::ONE;
        for width in [1, 2, 4, 8, 16, 32] {
            let shifted = builder.shift(ones, width);
            ones = builder.add(shifted, ones);
        }
        let target = builder.shift(ones, 10);
        let chain = builder.finish(&[target]).unwrap();
        let mut text = Vec::new();
        write(&mut text, &chain, &[chain.target().clone()]).unwrap();
        insta::assert_snapshot!(String::from_utf8(text).unwrap());
    }
}
