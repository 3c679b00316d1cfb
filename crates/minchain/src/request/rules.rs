//! What is refused, and why. It all follows from the table of options and the engines' declarations.

use minchain_core::{BigUint, MAX_TARGET_BITS};

use super::options::{Key, Keys, OptionInfo};
use super::value::Value;
use super::{Request, word};
use crate::engines::method::Method;
use crate::engines::{self, METHODS};
use crate::{Engine, Error, Setting, Task};

impl Request {
    /// Checks, without searching, that every setting applies to `task`.
    pub fn check(&self, task: Task) -> Result<(), Error> {
        self.check_for(task, None)
    }

    /// The same, once it may be known whether the task has `several` targets.
    pub(crate) fn check_for(&self, task: Task, several: Option<bool>) -> Result<(), Error> {
        self.prices()?;
        // These two have builders that cannot fail.
        let effort = self.settings.effort.map(|level| ("effort", level.to_string().into()));
        let given = self.settings.given.iter().map(|it| ("given", Value::from(it.clone())));
        (effort.into_iter().chain(given)).try_fold(
            None,
            |checked: Option<Self>, (name, value)| {
                checked.unwrap_or_default().set(name, value).map(Some)
            },
        )?;

        let keys = self.settings.keys().without(Keys::ANY_ENGINE);
        let is_elsewhere = |it: &&OptionInfo| keys.has(it.key) && !it.tasks.contains(&task);
        if let Some(option) = OptionInfo::ALL.iter().find(is_elsewhere) {
            return Err(self.refusal(option.key, format!("it is not for {} chains", task.doing())));
        }
        if task != Task::Assess {
            if self.able(task, several, self.engine_name(), keys).next().is_none() {
                return Err(self.why_no_engine(task, several, keys));
            }
            if self.settings.exact {
                self.check_exact(task, several, keys)?;
            }
        }
        if self.settings.start.as_ref().is_some_and(|chain| chain.check_ops(self.kind()).is_err()) {
            let reason =
                "the chain to start from has a kind of step that this request does not allow";
            return Err(self.refusal(Key::Start, reason.into()));
        }
        let start = self.settings.start.as_deref();
        if start.is_some_and(|chain| chain.inputs() > 1 && chain.given() != self.settings.given) {
            let reason = "the chain to start from has other given powers than this request";
            return Err(self.refusal(Key::Start, reason.into()));
        }
        self.check_modulus()
    }

    fn refusal(&self, key: Key, reason: String) -> Error {
        Error::Unsupported { setting: self.settings.setting(key), reason }
    }

    /// The methods called `name` that do `task` with the options `keys`.
    fn able(
        &self,
        task: Task,
        several: Option<bool>,
        name: Engine,
        keys: Keys,
    ) -> impl Iterator<Item = &'static Method> {
        let ops = self.kind();
        METHODS.iter().filter(move |it| it.takes_part(name, ops, keys) && it.does(task, several))
    }

    /// Names the first option that no engine takes together with those before it.
    fn why_no_engine(&self, task: Task, several: Option<bool>, keys: Keys) -> Error {
        let (ours, work) = (self.engine_name(), format!("{} {} chains", task.doing(), self.kind()));
        let works = |name, keys| self.able(task, several, name, keys).next().is_some();
        let engines_for = |keys| -> Vec<_> {
            let working = Engine::ALL.iter().filter(|&&name| works(name, keys));
            working.map(Engine::to_string).collect()
        };
        if !METHODS.iter().any(|method| method.names.contains(&ours)) {
            let reason = format!("this build of minchain leaves out the feature {ours}");
            return self.refusal(Key::Engine, reason);
        }
        let mut earlier = Keys::NONE;
        let is_in_the_way = |&key: &Key| {
            let is_refused = !works(ours, earlier.and(&[key]));
            earlier = if is_refused { earlier } else { earlier.and(&[key]) };
            is_refused
        };
        let Some(key) = keys.iter().filter(|_| works(ours, Keys::NONE)).find(is_in_the_way) else {
            return match engines_for(Keys::NONE).join(", ") {
                all if all.is_empty() => {
                    self.refusal(Key::Ops, format!("there is no engine for {work}"))
                }
                all => self.refusal(Key::Engine, format!("for {work}, the engines are: {all}")),
            };
        };
        let rival = earlier.iter().find(|&other| !works(ours, Keys::of(&[other, key])));
        let reason = match (&engines_for(earlier.and(&[key]))[..], rival) {
            ([only], _) => format!("it is for the engine {only}"),
            ([others @ .., last], _) => {
                format!("it is for the engines {} and {last}", others.join(", "))
            }
            ([], Some(rival)) if !engines_for(Keys::of(&[key])).is_empty() => {
                format!("no engine takes it together with `{}`", self.settings.setting(rival))
            }
            ([], _) => format!("no engine takes it for {work}"),
        };
        self.refusal(key, reason)
    }

    /// Refuses `exact` where no engine can prove the request, and names what is in the way.
    fn check_exact(&self, task: Task, several: Option<bool>, keys: Keys) -> Result<(), Error> {
        if !matches!(task, Task::Find | Task::Sequence | Task::Frontier) {
            return engines::papers::check_provable(self);
        }
        let is_provable = |request: &Self, task, keys: Keys| {
            let has_depth = task == Task::Frontier || keys.has(Key::MaxDepth);
            (request.able(task, several, request.engine_name(), keys))
                .any(|method| (method.proves)(request, has_depth).is_some())
        };
        if is_provable(self, task, keys) {
            return engines::papers::check_provable(self);
        }
        // Options are taken away, the last one first, until a proof is possible.
        let (mut rest, mut kept) = (self.clone(), keys);
        let options: Vec<Key> = keys.iter().collect();
        let option = options.into_iter().rev().find(|&key| {
            kept = kept.without(Keys::of(&[key]));
            if key == Key::SquareCost {
                rest.settings.square_cost = rest.settings.mul_cost;
            }
            is_provable(&rest, task, kept)
        });
        let obstacle = match option {
            Some(key) => self.settings.setting(key).to_string(),
            None if is_provable(&rest, Task::Sequence, kept) => "frontier".into(),
            None if self.engine_name() == Engine::Auto => Setting::Ops(self.kind()).to_string(),
            None => Setting::Engine(self.engine_name()).to_string(),
        };
        let reason = format!("no engine can prove this request with `{obstacle}`");
        Err(self.refusal(Key::Exact, reason))
    }

    fn check_modulus(&self) -> Result<(), Error> {
        match self.settings.modulo.as_ref().map(BigUint::bits) {
            Some(0) => Err(Error::ZeroModulus),
            Some(bits) if bits > self.most_bits() => Err(Error::ModulusTooLarge { bits }),
            _ => Ok(()),
        }
    }

    /// The widest target that the request's engines take.
    fn most_bits(&self) -> u64 {
        engines::of(self).map(|method| method.most_bits).max().unwrap_or(MAX_TARGET_BITS)
    }

    /// Checks, without searching, that `task` accepts `target`.
    pub fn check_target(&self, task: Task, target: &BigUint) -> Result<(), Error> {
        match target.bits() {
            0 => return Err(Error::Zero),
            bits if bits > 64 && bits > self.most_bits() => {
                return Err(Error::TargetTooLarge { bits });
            }
            _ => {}
        }
        self.check_modulus()?;
        let is_always_exact = || {
            matches!(task, Task::All | Task::Count | Task::Table)
                || engines::of(self).all(|method| method.is_for_words_only(self))
        };
        if target.bits() > 64 && (self.settings.exact || is_always_exact())
            || self.settings.exact && self.settings.modulo.is_some()
        {
            word(&self.least_exponent(target))?;
        }
        if let Some(start) = self.settings.start.as_deref() {
            let (end, least) = (start.target(), self.least_exponent(target));
            let ends = if task == Task::Find { std::slice::from_ref(end) } else { start.values() };
            if !ends.iter().any(|end| self.least_exponent(end) == least) {
                return Err(Error::WrongStart { end: end.clone(), target: target.clone() });
            }
        }
        engines::papers::check_sequences(self, target)
    }

    /// Whether the engine cuts its exact search into rounds, which a checkpoint can keep.
    pub fn is_resumable(&self) -> bool {
        METHODS.iter().any(|method| method.has_rounds && method.names.contains(&self.engine_name()))
    }

    /// Checks that a checkpoint would keep any work of `task`, whose greatest target is `largest`.
    pub fn check_checkpoint(&self, task: Task, largest: &BigUint) -> Result<(), Error> {
        let reason = if !self.is_resumable() {
            "this engine does not cut its work into units; the default one does"
        } else if task == Task::Find && !self.proves(largest) {
            "it keeps the work of a proof, and this request seeks none without `exact`"
        } else {
            return Ok(());
        };
        Err(Error::Unsupported { setting: Setting::Checkpoint, reason: reason.into() })
    }

    /// Checks `task` for `target`, and gives the `function` of the first method that does it.
    pub(crate) fn admit<F>(
        &self,
        task: Task,
        target: &BigUint,
        function: impl Fn(&Method) -> Option<F>,
    ) -> Result<F, Error> {
        self.check(task)?;
        self.check_target(task, target)?;
        engines::of(self).find_map(function).ok_or_else(|| {
            self.refusal(Key::Ops, format!("no engine does this for {} chains", self.kind()))
        })
    }
}
