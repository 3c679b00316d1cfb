//! The counts of a stored result that depend on what a squaring is.

use minchain_core::{Chain, Step};

#[derive(Clone, Copy)]
pub(super) struct Counts {
    pub(super) squarings: usize,
    pub(super) depth: usize,
}

impl Counts {
    pub(super) fn of(chain: &Chain) -> Self {
        Self { squarings: chain.squarings(), depth: chain.depth() }
    }

    /// The counts that 0.1.0 stored for the `steps` that `chain` was made from, if they differ. It
    /// took a sum of two copies of a value for a multiplication, as deep as the deeper copy.
    pub(super) fn before_merging(chain: &Chain, steps: &[Step]) -> Option<Self> {
        if chain.inputs() > 1 || chain.steps() == steps {
            return None;
        }
        let mut depths = vec![0];
        for step in steps {
            depths.push(1 + step.operands().map(|operand| depths[operand]).max()?);
        }
        let squarings = steps.iter().filter(|step| step.is_squaring()).count();
        Some(Self { squarings, depth: depths.into_iter().max()? })
    }
}
