//! Which settings go together, and which targets they accept.

use minchain_bounds::Role;
use minchain_core::{BigUint, Chain, MAX_TARGET_BITS, Ops};

use crate::Engine::{Auto, BahigKotb, Factor, Graph, Gsamc, Heuristic, Ilp, MAry, Search, Thurber};
use crate::{BoundingSequence, Engine, Error, Request, Setting};

/// Something that a [`Request`] can be asked to do, named after the method that does it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is named after a method of `Request`")]
pub enum Task {
    Find,
    Sequence,
    Frontier,
    All,
    Count,
    Table,
    Bounds,
}

impl Task {
    /// The engines that do this task on chains of the kind `ops`.
    fn engines(self, ops: Ops) -> &'static [Engine] {
        match (self, ops) {
            (Self::Find, Ops::Add) => &[Auto, Graph, Thurber, BahigKotb, Heuristic, Search, Ilp],
            (Self::Find, Ops::AddSub) => &[Auto, Heuristic],
            (Self::Find, Ops::AddMul) => &[Auto, Gsamc, MAry, Factor],
            (Self::Sequence | Self::Frontier, Ops::Add) => &[Auto, Search, Ilp],
            (Self::All | Self::Count, Ops::Add) => &[Auto, Thurber],
            (Self::All | Self::Count, Ops::AddMul) => &[Auto, Gsamc],
            (Self::Table, Ops::Add) => &[Auto, Graph],
            (Self::Table | Self::Bounds, _) => &[Auto],
            _ => &[],
        }
    }

    fn doing(self) -> &'static str {
        match self {
            Self::Find => "finding",
            Self::Sequence => "sequences of",
            Self::Frontier => "the frontier of",
            Self::All => "listing",
            Self::Count => "counting",
            Self::Table => "tables of",
            Self::Bounds => "bounds on",
        }
    }

    /// Whether it looks for the best chain, by whatever measure.
    fn optimizes(self) -> bool {
        matches!(self, Self::Find | Self::Sequence | Self::Frontier)
    }
}

impl Request {
    /// Checks, without searching, that every setting applies to `task`.
    pub fn check(&self, task: Task) -> Result<(), Error> {
        if self.engine == Ilp && !cfg!(feature = "ilp") {
            let reason = "this build of minchain leaves out the feature `ilp`".into();
            return Err(Error::Unsupported { setting: Setting::Engine(Ilp), reason });
        }
        let (ops, engines) = (self.ops, task.engines(self.ops));
        if !engines.contains(&self.engine) {
            let names: Vec<String> = engines.iter().map(Engine::to_string).collect();
            let work = format!("{} {ops} chains", task.doing());
            let (setting, reason) = match &names[..] {
                [] => (Setting::Ops(ops), format!("there is no engine for {work}")),
                _ => (
                    Setting::Engine(self.engine),
                    format!("for {work}, the engines are: {}", names.join(", ")),
                ),
            };
            return Err(Error::Unsupported { setting, reason });
        }
        let given = [
            (Setting::Star, self.star),
            (Setting::Costs, self.costs.is_some()),
            (Setting::MaxDepth, self.max_depth.is_some()),
            (Setting::Exact, self.exact),
            (Setting::Seed, self.seed.is_some()),
            (Setting::Alpha, self.alpha.is_some()),
            (Setting::Vertical, self.vertical.is_some()),
            (Setting::Slant, self.slant.is_some()),
            #[cfg(feature = "ilp")]
            (Setting::Solver, self.solver.is_some()),
            (Setting::Modulo, self.modulus.is_some()),
            (Setting::MaxTemporaries, self.max_temporaries.is_some()),
            (Setting::Start, self.start.is_some()),
        ];
        let mut given = given.into_iter().filter(|&(_, is_given)| is_given);
        let objection =
            given.find_map(|(setting, _)| Some((setting, self.objection(setting, task)?)));
        if let Some((setting, reason)) = objection {
            return Err(Error::Unsupported { setting, reason: reason.into() });
        }
        self.check_modulus()
    }

    pub(crate) fn check_modulus(&self) -> Result<(), Error> {
        match self.modulus.as_ref().map(BigUint::bits) {
            Some(0) => Err(Error::ZeroModulus),
            Some(bits) if bits > MAX_TARGET_BITS => Err(Error::ModulusTooLarge { bits }),
            _ => Ok(()),
        }
    }

    /// Why `setting` cannot be honoured, given that the engine suits the task.
    fn objection(&self, setting: Setting, task: Task) -> Option<&'static str> {
        use Setting::{Alpha, Costs, Exact, MaxDepth, MaxTemporaries, Modulo, Seed};
        use Setting::{Slant, Solver, Star, Start, Vertical};
        let Self { ops, engine, .. } = *self;
        let lengths_only = matches!(engine, Graph | Thurber | BahigKotb);
        Some(match setting {
            Star if !matches!(task, Task::Find | Task::All | Task::Count) => {
                "star chains can only be found, listed and counted"
            }
            Star if ops == Ops::AddSub => "there is no search for star chains that subtract",
            Star if matches!(engine, Graph | Heuristic | Factor | Search | Ilp) => {
                "this engine does not keep to star chains; the default one does"
            }
            Costs | MaxDepth if !task.optimizes() => "this is about shortest chains alone",
            Costs | MaxDepth if ops == Ops::AddMul => "add-mul chains are measured by length alone",
            Costs | MaxDepth if self.star => "star chains are measured by length alone",
            Costs | MaxDepth if lengths_only => {
                "this engine measures length alone; auto, heuristic, search and ilp take costs and depth"
            }
            MaxDepth if task == Task::Frontier => "a frontier covers every depth",
            Exact if matches!(engine, Heuristic | MAry | Factor) => {
                "this engine does not search for a proof"
            }
            Exact if ops == Ops::AddSub && self.is_weighted() => {
                "the exact search for add-sub chains takes neither costs nor a depth limit"
            }
            Exact if self.max_temporaries.is_some() => {
                "the exact searches do not count temporaries"
            }
            Exact if [self.vertical, self.slant].contains(&Some(BoundingSequence::E)) => {
                "sequence E is not proved, so a search that prunes with it proves nothing"
            }
            Seed if !task.optimizes()
                || ops == Ops::AddMul
                || self.star
                || lengths_only
                || engine == Ilp =>
            {
                "this search makes no random choices"
            }
            Alpha if engine != BahigKotb => "it is for the engine bahig-kotb",
            Vertical | Slant if !matches!(engine, Thurber | BahigKotb) => {
                "it is for the engines thurber and bahig-kotb"
            }
            Solver if engine != Ilp => "it is for the engine ilp",
            Modulo if !matches!(task, Task::Find | Task::Frontier) => {
                "it is for finding one target's chain, or its frontier"
            }
            MaxTemporaries | Start if task != Task::Find => "it is for finding one target's chain",
            Modulo | MaxTemporaries | Start if ops == Ops::AddMul || self.star => {
                "it is for neither add-mul chains nor star chains"
            }
            Modulo | MaxTemporaries | Start if !matches!(engine, Auto | Heuristic) => {
                "it is for the engines auto and heuristic"
            }
            Start if self.start.as_ref().is_some_and(|chain| chain.check_ops(ops).is_err()) => {
                "the chain to start from has a kind of step that this request does not allow"
            }
            _ => return None,
        })
    }

    /// Checks, without searching, that `task` accepts `target`.
    pub fn check_target(&self, task: Task, target: &BigUint) -> Result<(), Error> {
        match target.bits() {
            0 => return Err(Error::Zero),
            bits if bits > MAX_TARGET_BITS => return Err(Error::TargetTooLarge { bits }),
            _ => {}
        }
        let always_exact = matches!(task, Task::All | Task::Count | Task::Table)
            || matches!(self.engine, Graph | Thurber | BahigKotb | Gsamc);
        self.check_modulus()?;
        if self.exact || always_exact {
            word(&self.least_exponent(target))?;
        }
        if let Some(end) = self.start.as_deref().map(Chain::target)
            && self.least_exponent(end) != self.least_exponent(target)
        {
            return Err(Error::WrongStart { end: end.clone(), target: target.clone() });
        }
        for (choice, role) in [(self.vertical, Role::Vertical), (self.slant, Role::Slant)] {
            if let Some(sequence) = choice.and_then(BoundingSequence::sequence) {
                sequence.check(target, role)?;
            }
        }
        Ok(())
    }

    /// Checks that a checkpoint would keep any work of `task`, whose greatest target is `largest`.
    pub fn check_checkpoint(&self, task: Task, largest: &BigUint) -> Result<(), Error> {
        let reason = if !self.is_resumable() {
            "this engine does not cut its work into units; the default one does"
        } else if task == Task::Find && !self.proves(largest) {
            "it keeps the work of a proof, and this request seeks none without --exact"
        } else {
            return Ok(());
        };
        Err(Error::Unsupported { setting: Setting::Checkpoint, reason: reason.into() })
    }

    /// Every check that a search for `targets` starts with.
    pub(crate) fn admit(&self, task: Task, targets: &[BigUint]) -> Result<(), Error> {
        self.check(task)?;
        targets.iter().try_for_each(|target| self.check_target(task, target))?;
        if self.modulus.is_some() && targets.len() > 1 {
            let reason = "it is for one target at a time".into();
            return Err(Error::Unsupported { setting: Setting::Modulo, reason });
        }
        let Some(max_depth) = self.depth_limit(targets) else { return Ok(()) };
        let least = self.least_depth_of(targets);
        if max_depth < least { Err(Error::DepthTooSmall { max_depth, least }) } else { Ok(()) }
    }

    /// Whether the best chain need not be a shortest one.
    pub(crate) fn is_weighted(&self) -> bool {
        self.max_depth.is_some() || self.has_unequal_costs()
    }

    pub(crate) fn has_unequal_costs(&self) -> bool {
        self.costs.is_some_and(|costs| !costs.is_uniform())
    }
}

/// A target for an exact search.
pub(crate) fn word(target: &BigUint) -> Result<u64, Error> {
    target.try_into().map_err(|_| Error::TooLargeForExact { bits: target.bits() })
}
