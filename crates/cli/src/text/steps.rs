//! A chain's steps, laid out for reading.

use std::collections::HashSet;
use std::io::{self, Write};

use minchain::{BigUint, Chain, Step};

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
    chain.indexed_steps().try_for_each(|(index, step)| {
        let (value, left, right) = (&values[index], &values[step.left], &values[step.right]);
        let difference = difference(step, |at| values[at].clone());
        writeln!(out, "  {value:>width$} = {left} {} {right}{difference}", step.op.symbol())
    })
}

fn difference(step: Step, name: impl Fn(usize) -> String) -> String {
    step.difference.map(|index| format!(", difference {}", name(index))).unwrap_or_default()
}

/// Writes a run of doublings as one shift, inside the step that uses it.
fn folded(out: &mut impl Write, chain: &Chain, targets: &[BigUint]) -> io::Result<()> {
    let values = chain.values();
    let mut uses = vec![0usize; values.len()];
    for step in chain.steps() {
        uses[step.left] += 1;
        uses[step.right] += usize::from(!step.is_squaring());
        // A difference is called by its name, so it is never inlined.
        step.difference.into_iter().for_each(|index| uses[index] += 2);
    }
    let targets: HashSet<usize> = chain.positions(targets).into_iter().flatten().collect();
    let half_if_inlined = |index: usize| {
        let step = chain.steps()[index.checked_sub(chain.inputs())?];
        (step.is_squaring() && uses[index] == 1 && !targets.contains(&index)).then_some(step.left)
    };
    let name = |index: usize| match &values[index] {
        value if value.bits() <= UNNAMED_BITS => value.to_string(),
        _ => format!("x{index}"),
    };
    let unwind = |mut index: usize| {
        let mut shift = 0;
        while let Some(half) = half_if_inlined(index) {
            (index, shift) = (half, shift + 1);
        }
        (name(index), shift)
    };
    let operand = |index: usize| match unwind(index) {
        (name, 0) => name,
        (name, shift) => format!("({name} << {shift})"),
    };
    let formula = |step: Step| match unwind(step.left) {
        (name, shift) if step.is_squaring() => format!("{name} << {}", shift + 1),
        _ => {
            let (left, right) = (operand(step.left), operand(step.right));
            format!("{left} {} {right}{}", step.op.symbol(), difference(step, name))
        }
    };
    let given = (1..chain.inputs()).filter(|&index| uses[index] > 0 || targets.contains(&index));
    let made = chain.indexed_steps().filter(|&(index, _)| half_if_inlined(index).is_none());
    let given = given.map(|index| (index, "given".to_owned()));
    writeln!(out, "Steps, where xi is the chain's element i and `<< k` is k doublings:")?;
    for (index, formula) in given.chain(made.map(|(index, step)| (index, formula(step)))) {
        let mark = if targets.contains(&index) { "(target)" } else { "" };
        let line = format!("{:>9} = {formula:<28} {} {mark}", name(index), remark(&values[index]));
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
