//! Holds a chain to the targets that its user expects of it.

use std::collections::{HashMap, HashSet};

use minchain_core::BigUint;
use num_traits::Zero;

use super::{StoredChain, dead};
use crate::ReadError;
use crate::excerpt::shorten_numbers;

impl StoredChain {
    /// This chain as an answer for `targets`, where x^`modulus` = 1 if there is a modulus. The error
    /// calls the file `name`.
    ///
    /// - One target is [checked](Self::check_target): the chain must end there, or be a sequence
    ///   with that target. Under a modulus, it must end at a congruent exponent.
    /// - Several targets, or congruent exponents, may stand anywhere in the chain, which becomes a
    ///   sequence for them.
    /// - With none, the chain keeps the targets that its file gives.
    ///
    /// ```
    /// use minchain_core::BigUint;
    /// use minchain_formats::read_chains;
    ///
    /// let stored = read_chains("list", "1 2 3 6 12 15".as_bytes(), None)?.remove(0);
    /// let [four, six, eleven, fifteen] = [4u8, 6, 11, 15].map(BigUint::from);
    /// assert!(stored.clone().for_targets("list", &[six, fifteen], None)?.is_sequence());
    /// assert!(stored.for_targets("list", &[four], Some(&eleven))?.congruence().is_some());
    /// # Ok::<(), minchain_formats::ReadError>(())
    /// ```
    pub fn for_targets(
        self,
        name: &str,
        targets: &[BigUint],
        modulus: Option<&BigUint>,
    ) -> Result<Self, ReadError> {
        match (targets, modulus) {
            ([], None) => Ok(self),
            ([only], None) => self.check_target(name, only).map(|()| self),
            (_, None) => self.through(targets),
            (_, Some(modulus)) => self.congruent(targets, modulus),
        }
        .map_err(|error| error.in_file(name))
    }

    fn through(mut self, targets: &[BigUint]) -> Result<Self, ReadError> {
        let values: HashSet<&BigUint> = self.chain.values().iter().collect();
        if let Some(missing) = targets.iter().find(|target| !values.contains(target)) {
            let message = format!("the chain does not contain the target {missing}");
            return Err(ReadError::invalid(shorten_numbers(&message)));
        }
        (self.congruence, self.congruences) = (None, None);
        Ok(self.with_sequence(targets.to_vec()))
    }

    fn with_sequence(mut self, exponents: Vec<BigUint>) -> Self {
        self.chain = self.chain.with_outputs(&exponents);
        // With its outputs named, it no longer matters what a script returns.
        (self.sequence, self.warning) = (Some(exponents), None);
        self.with_dead_steps()
    }

    pub(super) fn congruent(
        mut self,
        targets: &[BigUint],
        modulus: &BigUint,
    ) -> Result<Self, ReadError> {
        if modulus.is_zero() {
            return Err(ReadError::unreadable("a modulus must be at least 1"));
        }
        let own = self.congruences().map_or(self.targets(), |(targets, _)| targets);
        let targets = if targets.is_empty() { own } else { targets }.to_vec();
        let invalid = |message: String| ReadError::invalid(shorten_numbers(&message));
        if let ([target], false) = (&targets[..], self.is_sequence()) {
            let end = self.chain.target();
            if end % modulus != target % modulus {
                let message =
                    format!("the chain computes {end}, which is not {target} modulo {modulus}");
                return Err(invalid(message));
            }
            self.congruence = Some((target.clone(), modulus.clone()));
            return Ok(self);
        }
        // The file's own results come first, and then the earliest element.
        let values = self.targets().iter().chain(self.chain.values());
        let by_residue: HashMap<_, _> =
            values.rev().map(|value| (value % modulus, value)).collect();
        let exponent = |target: &BigUint| match by_residue.get(&(target % modulus)) {
            Some(&exponent) => Ok(exponent.clone()),
            None => Err(invalid(format!("no element of the chain is {target} modulo {modulus}"))),
        };
        let exponents = targets.iter().map(exponent).collect::<Result<_, _>>()?;
        (self.congruence, self.congruences) = (None, Some((targets, modulus.clone())));
        Ok(self.with_sequence(exponents))
    }

    /// Finds the dead steps again, after the targets or the sources have changed.
    pub(super) fn with_dead_steps(mut self) -> Self {
        self.dead_steps = dead::steps(&self.chain, self.sequence.as_deref(), &self.sources);
        self
    }
}
