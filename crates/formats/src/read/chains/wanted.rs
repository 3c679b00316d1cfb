//! Holds a chain to the targets that its user expects of it.

use std::collections::HashSet;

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
    /// - Several targets may stand anywhere in the chain, which becomes a sequence for them.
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
        // With its outputs named, it no longer matters what a script returns.
        (self.sequence, self.congruence, self.warning) = (Some(targets.to_vec()), None, None);
        Ok(self.with_dead_steps())
    }

    pub(super) fn congruent(
        mut self,
        targets: &[BigUint],
        modulus: &BigUint,
    ) -> Result<Self, ReadError> {
        if modulus.is_zero() {
            return Err(ReadError::unreadable("a modulus must be at least 1"));
        }
        let own = self.congruence.as_ref().map(|(target, _)| std::slice::from_ref(target));
        let targets = if targets.is_empty() { own.unwrap_or(self.targets()) } else { targets };
        let [target] = targets else {
            return Err(ReadError::unreadable("a modulus goes with one target, and not several"));
        };
        let end = self.chain.target();
        if end % modulus != target % modulus {
            let message =
                format!("the chain computes {end}, which is not {target} modulo {modulus}");
            return Err(ReadError::invalid(shorten_numbers(&message)));
        }
        (self.congruence, self.sequence) = (Some((target.clone(), modulus.clone())), None);
        Ok(self.with_dead_steps())
    }

    /// Finds the dead steps again, after the targets or the sources have changed.
    pub(super) fn with_dead_steps(mut self) -> Self {
        self.dead_steps = dead::steps(&self.chain, self.sequence.as_deref(), &self.sources);
        self
    }
}
