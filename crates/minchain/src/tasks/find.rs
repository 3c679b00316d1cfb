//! The best chain for one target.

use minchain_core::{BigUint, Limits, Ops, Solution};

use crate::request::options::{Key, Keys};
use crate::search::driver::Driver;
use crate::{Engine, Error, Request, Task, engines};

impl Request {
    /// The best chain for `target`, with a proved lower bound.
    ///
    /// Targets within the [default sizes](crate::sizes) are proved. When a limit stops the search,
    /// the solution holds the best chain so far.
    pub fn find(&self, target: impl Into<BigUint>, limits: &Limits) -> Result<Solution, Error> {
        Driver::new(self, Task::Find, vec![target.into()], limits)?.decide()
    }

    /// Whether [`Self::find`] searches for a proof, rather than stopping after a fixed effort.
    pub fn proves(&self, target: &BigUint) -> bool {
        let (bits, has_depth) =
            (self.least_exponent(target).bits(), self.settings.max_depth.is_some());
        let mut methods = engines::of(self).filter(|method| method.takes_targets(false));
        self.settings.exact || methods.any(|method| (method.proves)(self, has_depth) >= Some(bits))
    }

    /// Whether [`Self::find`] proves `target` in milliseconds, too quickly for threads to share it.
    /// Many such targets are best searched side by side.
    pub fn is_quick(&self, target: &BigUint) -> bool {
        const QUICK_BITS: u64 = 20;
        const HARMLESS: Keys =
            Keys::ANY_ENGINE.and(&[Key::Seed, Key::Effort, Key::MulCost, Key::SquareCost]);
        (self.engine_name(), self.kind()) == (Engine::Auto, Ops::Add)
            && self.settings.keys().without(HARMLESS) == Keys::NONE
            && !self.has_unequal_costs()
            && target.bits() <= QUICK_BITS
    }
}
