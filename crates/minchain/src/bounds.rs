//! What can be said of a target, or of a given chain, with little or no search.

use std::slice;

use minchain_bounds::{Role, Sequence};
use minchain_core::{BigUint, Chain, Limits, MAX_TARGET_BITS, Ops, Solution, Stop};
use minchain_heuristic::{Effort, least_depth};

use crate::modulo::Exponents;
use crate::rules::word;
use crate::{Error, Request, Setting, Task};

/// Up to this many bits, a proof of the length is cheap enough to serve as a mere bound.
const CHEAP_PROOF_BITS: u64 = 22;
/// The binary method needs fewer steps than this for any target.
const MAX_LENGTH: usize = 2 * MAX_TARGET_BITS as usize;

/// Proved bounds on the length of a shortest chain, each with the name of its theorem or method.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    /// No chain is shorter than any of these.
    pub lower_bounds: Vec<(&'static str, u64)>,
    /// There are chains of these lengths.
    pub upper_bounds: Vec<(&'static str, u64)>,
}

impl Bounds {
    /// The greatest lower bound.
    pub fn lower(&self) -> u64 {
        self.lower_bounds.iter().map(|&(_, bound)| bound).max().unwrap_or(0)
    }

    /// The least upper bound.
    pub fn upper(&self) -> u64 {
        self.upper_bounds.iter().map(|&(_, bound)| bound).min().unwrap_or(u64::MAX)
    }
}

/// One bounding sequence, for one target and length.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BoundingValues {
    /// Thurber's letter, or `roots` for the sequence of addition-multiplication chains.
    pub name: String,
    /// The least value of each element, or why the sequence does not hold for the target.
    pub values: Result<Vec<BigUint>, String>,
    /// Whether the sequence is a theorem.
    pub proved: bool,
    /// Whether it is the tightest proved vertical bound, and so the default.
    pub default_vertical: bool,
    /// Whether it is the tightest proved slant bound, and so the default.
    pub default_slant: bool,
}

impl Request {
    /// Bounds on the length of a shortest chain for `target`.
    pub fn bounds(&self, target: impl Into<BigUint>) -> Result<Bounds, Error> {
        let target = &target.into();
        self.admit(Task::Bounds, slice::from_ref(target))?;
        let length = |chain: &Chain| chain.length() as u64;
        let binary = ("binary", minchain_bounds::binary_bound(target));
        let upper_bounds = match self.ops {
            Ops::AddMul => vec![
                ("m_ary", length(minchain_amc::m_ary(target)?.chain())),
                ("factor", length(minchain_amc::factor(target)?.chain())),
            ],
            Ops::AddSub => {
                let signed = self.short(target, Effort::Quick, &Limits::default())?;
                vec![binary, ("signed_window", length(signed.chain()))]
            }
            _ => {
                let m_ary =
                    minchain_bounds::m_ary_chain(target).map(|chain| ("m_ary", length(&chain)));
                let window =
                    minchain_bounds::window_chain(target).map(|chain| ("window", length(&chain)));
                [binary].into_iter().chain(m_ary).chain(window).collect()
            }
        };
        Ok(Bounds { lower_bounds: self.lower_bounds(target), upper_bounds })
    }

    fn lower_bounds(&self, target: &BigUint) -> Vec<(&'static str, u64)> {
        match self.ops {
            Ops::AddMul => vec![("log_log", minchain_amc::lower_bound(target) as u64)],
            Ops::AddSub => vec![
                ("log", least_depth(target) as u64),
                ("signed_digits", minchain_bounds::add_sub_lower_bound(target)),
            ],
            _ => vec![
                ("small_steps", minchain_bounds::small_step_bound(target)),
                ("schonhage", minchain_bounds::schonhage_bound(target)),
            ],
        }
    }

    /// The sequences that the elements of an ascending chain of `length` steps must keep up with.
    pub fn bounding_sequences(
        &self,
        target: impl Into<BigUint>,
        length: usize,
    ) -> Result<Vec<BoundingValues>, Error> {
        let target = &target.into();
        self.admit(Task::Bounds, slice::from_ref(target))?;
        if length > MAX_LENGTH {
            return Err(Error::LengthTooLarge { length, most: MAX_LENGTH });
        }
        let [vertical, slant] =
            [Role::Vertical, Role::Slant].map(|role| Sequence::tightest(target, role));
        let thurber = |sequence: Sequence| BoundingValues {
            name: sequence.to_string(),
            values: sequence.values(target, length).map_err(|refusal| refusal.to_string()),
            proved: sequence.is_proved(),
            default_vertical: sequence == vertical,
            default_slant: sequence == slant,
        };
        match self.ops {
            Ops::Add => Ok(Sequence::ALL.map(thurber).into()),
            Ops::AddMul => Ok(vec![BoundingValues {
                name: "roots".into(),
                values: Ok(minchain_amc::bounding_sequence(target, length)?),
                proved: true,
                default_vertical: true,
                default_slant: false,
            }]),
            ops => Err(Error::Unsupported {
                setting: Setting::Ops(ops),
                reason: "chains that subtract need not ascend, and have no bounding sequences"
                    .into(),
            }),
        }
    }

    /// Prices a chain from elsewhere, and bounds the cost of any other chain through `targets`.
    ///
    /// The bound is the theorems', or the shortest length where that is quickly proved. Under a
    /// [modulus](Self::modulo), the chain must end at an exponent that is congruent to the one target,
    /// and the bound is the theorems' for all such exponents.
    pub fn assess(
        &self,
        chain: Chain,
        targets: Vec<BigUint>,
        limits: &Limits,
    ) -> Result<Solution, Error> {
        let largest = targets.iter().max().ok_or(minchain_sequence::SequenceError::NoTargets)?;
        let costs = self.costs.unwrap_or_default();
        if let Some(modulus) = &self.modulus {
            Self::new().modulo(modulus.clone()).admit(Task::Find, &targets)?;
            let lower = Exponents::new(self, largest, modulus).bound_by_theorems(&chain)?;
            let end = vec![chain.target().clone()];
            // A chain for another residue may be below the bound. The next line refuses it.
            let lower = lower.min(costs.weight(&chain));
            let solution = Solution::new(end, self.ops, chain, costs, lower, Stop::Effort)?;
            return Ok(solution.with_modulus(largest.clone(), modulus.clone())?);
        }
        let mut length =
            self.lower_bounds(largest).into_iter().map(|(_, bound)| bound).max().unwrap_or(0);
        let is_cheap = self.ops == Ops::Add && largest.bits() <= CHEAP_PROOF_BITS;
        if is_cheap && length < chain.length() as u64 {
            let known = (chain.target() == largest).then(|| chain.clone());
            length = self.shortest_from(word(largest)?, known, None, limits)?.lower_weight();
        }
        let lower = length * costs.mul_weight().min(costs.square_weight());
        Ok(Solution::new(targets, self.ops, chain, costs, lower, Stop::Effort)?)
    }
}
