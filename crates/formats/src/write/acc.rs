//! Writes a chain as an `.acc` script, with no comment and no blank line.

use std::collections::HashSet;

use minchain_core::{BigUint, Chain};

use crate::code::parts::number;

/// A script that appends exactly the elements of `chain`, in order. No step is a product, and a
/// Lucas step's difference is left for the reader to find.
pub(super) fn script(chain: &Chain) -> String {
    let mut last_user = vec![0; chain.values().len()];
    for (element, step) in chain.indexed_steps() {
        last_user[step.left] = element;
        last_user[step.right] = element;
    }
    let mut names = Names::default();
    let mut names_of = vec![String::from("1"); chain.values().len()];
    let mut script = String::new();
    for (index, given) in chain.given().iter().enumerate() {
        let depth = if given.depth > 0 { format!(" at {}", given.depth) } else { String::new() };
        script.push_str(&format!("g{index} = given {}{depth}\n", number(&given.value)));
        names_of[index + 1] = format!("g{index}");
    }
    // The run of doublings that ends at the element before, if only this step uses it.
    let mut run: Option<(usize, usize)> = None;
    for (element, step) in chain.indexed_steps() {
        let shifted = |(base, count): (usize, usize)| format!("{} << {count}", names_of[base]);
        let expression = if step.is_squaring() {
            let longer = run.take().map_or((step.left, 1), |(base, count)| (base, count + 1));
            if last_user[element] == element + 1 {
                run = Some(longer);
                continue;
            }
            shifted(longer)
        } else {
            let run = run.take();
            let operand = |index: usize| match run {
                Some(run) if index + 1 == element => format!("({})", shifted(run)),
                _ => names_of[index].clone(),
            };
            format!("{} {} {}", operand(step.left), step.op.symbol(), operand(step.right))
        };
        if element == chain.target_index() {
            return format!("{script}return {expression}\n");
        }
        names_of[element] = names.fresh(&chain.values()[element], element);
        script.push_str(&format!("{} = {expression}\n", names_of[element]));
    }
    format!("{script}return {}\n", names_of[chain.target_index()])
}

#[derive(Default)]
struct Names(HashSet<String>);

impl Names {
    /// The field's custom: `_101` is that binary number, `x12` is twelve ones, `i7` is element 7.
    fn fresh(&mut self, value: &BigUint, element: usize) -> String {
        let telling = match value.bits() {
            ..=8 => Some(format!("_{value:b}")),
            bits => (value.trailing_ones() == bits).then(|| format!("x{bits}")),
        };
        telling.filter(|name| self.0.insert(name.clone())).unwrap_or_else(|| format!("i{element}"))
    }
}
