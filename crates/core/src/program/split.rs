//! A program for each target, and one helper for the steps that they share.

use num_bigint::BigUint;

use super::Program;
use super::graph::{self, Graph, Node};
use crate::Chain;

/// A function for each target, which starts from the outputs of one helper.
///
/// The helper has only steps that all its callers need, so a function runs no step in vain. A step
/// that only some need stands in each of those.
///
/// ```
/// use minchain_core::program::Split;
/// use minchain_core::{Chain, Ops};
///
/// let chain = Chain::from_values([1u32, 2, 3, 6, 7, 12, 13], Ops::Add)?;
/// let split = Split::new(&chain, &[7u32.into(), 13u32.into()], None).expect("both are there");
/// let shared = split.helper().expect("both need 6").output_elements();
/// assert_eq!(chain.values()[shared[0]], 6u32.into());
/// assert_eq!(split.functions()[1].instructions().len(), 2);
/// # Ok::<(), minchain_core::ChainError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Split {
    helper: Option<Program>,
    functions: Vec<Program>,
}

impl Split {
    /// Splits the program for `targets`, unless `chain` lacks one of them.
    ///
    /// If the whole [`Program`] keeps within `max_temporaries`, then so does each part. The helper
    /// may have fewer steps for that.
    pub fn new(chain: &Chain, targets: &[BigUint], max_temporaries: Option<usize>) -> Option<Self> {
        let whole = Program::new(chain, targets)?;
        let mut is_shared = vec![true; chain.values().len()];
        for &output in whole.output_elements().iter().filter(|&&it| it >= chain.inputs()) {
            let uses = graph::uses(chain, &[], &[output]);
            is_shared.iter_mut().zip(uses).for_each(|(is_shared, uses)| *is_shared &= uses > 0);
        }
        let widest = Self::cut(chain, &whole, &is_shared);
        let parts = widest.helper.iter().chain(&widest.functions);
        let temporaries = parts.map(Program::temporaries).max().unwrap_or(0);
        if max_temporaries.is_none_or(|limit| temporaries <= limit) {
            return Some(widest);
        }
        // Cut where the whole program first runs a step that is not shared. Each part can then
        // follow that program's order, and never holds a value that it does not.
        let elements = whole.instructions().iter().map(|instruction| instruction.element);
        let opening: Vec<usize> = elements.take_while(|&element| is_shared[element]).collect();
        let uses = graph::uses(chain, &[], &opening);
        Some(Self::cut(chain, &whole, &uses.iter().map(|&uses| uses > 0).collect::<Vec<_>>()))
    }

    /// The helper makes the elements that are `in_helper`, which hold all that they need.
    fn cut(chain: &Chain, whole: &Program, in_helper: &[bool]) -> Self {
        let (inputs, outputs) = (chain.inputs(), whole.output_elements());
        let uses = graph::uses(chain, &[], outputs);
        let outside = (inputs..uses.len()).filter(|&it| uses[it] > 0 && !in_helper[it]);
        let read = outside.flat_map(|element| Node::of(chain, element).operands());
        let read = read.chain(outputs.iter().copied());
        let mut passed: Vec<usize> = read.filter(|&it| it >= inputs && in_helper[it]).collect();
        passed.sort_unstable();
        passed.dedup();

        let mut place = vec![0; uses.len()];
        (0..).zip(whole.instructions()).for_each(|(index, it)| place[it.element] = index);
        let part = |received: &[usize], outputs: &[usize]| {
            let graph = Graph::new(chain, received, outputs);
            let mut as_in_whole: Vec<usize> = (graph.first_step..graph.nodes.len()).collect();
            as_in_whole.sort_by_key(|&node| place[graph.nodes[node].element]);
            Program::scheduled(&graph, Some(as_in_whole))
        };
        let function =
            |&output: &usize| part(if output < inputs { &[] } else { &passed }, &[output]);
        Self {
            helper: (!passed.is_empty()).then(|| part(&[], &passed)),
            functions: outputs.iter().map(function).collect(),
        }
    }

    /// The program of the shared steps, if there are any. Its outputs are what the functions need.
    pub fn helper(&self) -> Option<&Program> {
        self.helper.as_ref()
    }

    /// The program for each target, with that one output. [`Program::received`] says whether it
    /// calls the helper.
    pub fn functions(&self) -> &[Program] {
        &self.functions
    }
}
