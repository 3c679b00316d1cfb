//! Every option of a request, declared once.
//!
//! From this table come [`Settings`], [`Request::set`](crate::Request::set), a checkpoint's identity,
//! the command line's flags and Python's keywords. An option is refused until an engine declares that
//! it takes it, so one that is forgotten somewhere cannot be ignored in silence.

use std::sync::Arc;
use std::time::Duration;

use minchain_core::{BigUint, Chain, Cost, Given, Ops};

use super::choices::Task::{self, All, Assess, Bounds, Count, Find, Frontier, Sequence, Table};
use super::choices::{BoundingSequence, Engine, MaxDepth};
use super::setting::Setting;
use super::value::{Field, Value, ValueKind};

const CHAIN: &str = "The chain";
const SEARCH: &str = "The search";

const SEARCHES: &[Task] = &[Find, Sequence, Frontier, All, Count, Table];
const OPTIMIZING: &[Task] = &[Find, Sequence, Frontier];
const MEASURING: &[Task] = &[Find, Sequence, Frontier, Assess];

/// How an option counts in a checkpoint's identity.
#[derive(Clone, Copy, Debug)]
enum Identity {
    /// It cannot change a proved result.
    Never,
    /// It is always named, with this text if it was not given.
    Or(&'static str),
    /// It is named if it was given, unless with this text, which is its default.
    Unless(&'static str),
}
use Identity::{Never, Or, Unless};
const IF_GIVEN: Identity = Unless("");

/// Each row is the help, and then: field, key, type, the value's name, heading, tasks, identity.
macro_rules! options {
    ($($(#[doc = $help:literal])+ $(@$feature:literal)? $field:ident, $key:ident, $type:ty,
        $value_name:literal, $heading:expr, $tasks:expr, $identity:expr;)*) => {
        /// The options of a [`Request`](crate::Request), as they were given.
        #[derive(Clone, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct Settings {
            $($(#[doc = $help])+ $(#[cfg(feature = $feature)])? pub $field: $type,)*
        }

        /// Names an option in an engine's declaration.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Key {
            $($(#[cfg(feature = $feature)])? $key,)*
            /// No option of its own, but a squaring's cost of 0, which few engines can take.
            FreeSquarings,
        }

        impl OptionInfo {
            /// Every option.
            pub const ALL: &[Self] = &[$($(#[cfg(feature = $feature)])? Self {
                keyword: stringify!($field),
                help: concat!($($help),+).trim_ascii(),
                value_name: $value_name,
                heading: $heading,
                kind: <$type>::KIND,
                tasks: $tasks,
                key: Key::$key,
                identity: $identity,
                choices: <$type>::choices,
                is_given: |settings| settings.$field.is_given(),
                read: |settings, value| settings.$field.read(value),
                text: |settings| settings.$field.text(),
            },)*];
        }
    };
}

// Checkpoints hold the identity in this order, so a new option that counts in it comes last.
options! {
    /// The steps allowed (default: add)
    ops, Ops, Option<Ops>, "OPS", CHAIN,
        &[Find, Sequence, Frontier, All, Count, Table, Bounds, Assess], Or("add");
    /// The algorithm (default: auto)
    engine, Engine, Option<Engine>, "NAME", SEARCH, SEARCHES, Or("auto");
    /// Only star chains compete: each step uses the element just before it
    star, Star, bool, "", CHAIN, &[Find, All, Count], Or("false");
    /// The cost of a step with two different operands (default: 1)
    mul_cost, MulCost, Option<Cost>, "X", CHAIN, MEASURING, IF_GIVEN;
    /// The cost of a doubling, which squares a power; at 0 it adds no depth either (default: 1)
    square_cost, SquareCost, Option<Cost>, "X", CHAIN, MEASURING, IF_GIVEN;
    /// Allow at most D steps on any path from 1; `min` is the least possible
    max_depth, MaxDepth, Option<MaxDepth>, "D", CHAIN, &[Find, Sequence, Assess], IF_GIVEN;
    /// The seed of the heuristics (default: 0)
    seed, Seed, Option<u64>, "N", SEARCH, OPTIMIZING, Unless("0");
    /// For bahig-kotb: the level down to which the search is breadth first (default: 8)
    alpha, Alpha, Option<usize>, "LEVEL", SEARCH, &[Find], IF_GIVEN;
    /// For thurber and bahig-kotb: the vertical bounds (default: the tightest proved)
    vertical, Vertical, Option<BoundingSequence>, "S", SEARCH, &[Find, All, Count], IF_GIVEN;
    /// For thurber and bahig-kotb: the slant bounds (default: the tightest proved)
    slant, Slant, Option<BoundingSequence>, "S", SEARCH, &[Find, All, Count], IF_GIVEN;
    /// For ilp: the solver (default: microlp, which is built in)
    @"ilp" solver, Solver, Option<crate::IlpSolver>, "NAME", SEARCH, OPTIMIZING, IF_GIVEN;
    /// Assume that x^M = 1, so that any positive exponent congruent to a target serves for it
    modulo, Modulo, Option<BigUint>, "M", CHAIN, MEASURING, IF_GIVEN;
    /// Allow only chains whose generated code needs at most K temporaries
    max_temporaries, MaxTemporaries, Option<usize>, "K", CHAIN, MEASURING, IF_GIVEN;
    /// Go on from this chain, in any form that `verify` reads, and never return a worse one
    start, Start, Option<Arc<Chain>>, "FILE", SEARCH, OPTIMIZING, IF_GIVEN;
    /// From 1 to 9. Each level is about three times the work of the one below (default: 5)
    effort, Effort, Option<u8>, "N", SEARCH, OPTIMIZING, Unless("5");
    /// For ilp: `paper` is the model as Abbas and Gustafsson print it (default: strong)
    @"ilp" model, Model, Option<crate::Formulation>, "NAME", SEARCH, OPTIMIZING, IF_GIVEN;
    /// x^V is at hand for nothing, at depth D or else 0; may be repeated
    given, Given, Vec<Given>, "V[@D]", CHAIN, MEASURING, IF_GIVEN;
    /// For lucas: only continued-fraction chains compete
    continued_fraction, ContinuedFraction, bool, "", CHAIN, &[Find, Table], IF_GIVEN;
    /// Only the primes of the range
    primes, Primes, bool, "", CHAIN, &[Table], IF_GIVEN;
    /// Search until the answer is proved, for targets below 2^64
    exact, Exact, bool, "", SEARCH, SEARCHES, Never;
    /// Stop after this long on each target, sequence or table, and give what is known. A target
    /// too large to prove is improved until then
    time_limit, TimeLimit, Option<Duration>, "SECONDS", SEARCH, SEARCHES, Never;
}

/// One row of the table of options, from which a front end makes its flag, keyword or field.
#[derive(Clone, Copy, Debug)]
pub struct OptionInfo {
    /// Its name as a field or a keyword, such as `max_depth`.
    pub keyword: &'static str,
    /// What it does.
    pub help: &'static str,
    /// What the help calls its value.
    pub value_name: &'static str,
    /// The group that it is listed in.
    pub heading: &'static str,
    /// The kind of value that it takes.
    pub kind: ValueKind,
    /// The tasks that it is for.
    pub tasks: &'static [Task],
    pub(crate) key: Key,
    identity: Identity,
    choices: fn() -> Vec<String>,
    is_given: fn(&Settings) -> bool,
    pub(super) read: fn(&mut Settings, &Value) -> Result<(), String>,
    text: fn(&Settings) -> Option<String>,
}

impl OptionInfo {
    /// The option called `name`, whose words may be joined by `-` or by `_`.
    pub fn named(name: &str) -> Option<&'static Self> {
        Self::ALL.iter().find(|option| option.keyword == name.replace('-', "_"))
    }

    /// Its name as a flag, without the dashes before it, such as `max-depth`.
    pub fn name(&self) -> String {
        self.keyword.replace('_', "-")
    }

    /// The values that it takes, if it is a [choice](ValueKind::Choice).
    pub fn choices(&self) -> Vec<String> {
        (self.choices)()
    }

    /// Whether it can change a proved result, and so counts in a checkpoint's identity.
    pub fn is_in_identity(&self) -> bool {
        !matches!(self.identity, Never)
    }
}

impl Settings {
    /// The options that were given.
    pub(crate) fn keys(&self) -> Keys {
        let given = OptionInfo::ALL.iter().filter(|option| (option.is_given)(self));
        let free = (self.square_cost == Some(Cost::default())).then_some(Key::FreeSquarings);
        given.map(|option| option.key).chain(free).fold(Keys::NONE, |keys, key| keys.and(&[key]))
    }

    pub(super) fn identity(&self) -> String {
        let named = OptionInfo::ALL.iter().filter_map(|option| {
            let text = match option.identity {
                Never => None,
                Or(default) => (option.text)(self).or(Some(default.into())),
                Unless(default) => (option.text)(self).filter(|text| text != default),
            };
            Some(format!("{}={}", option.name(), text?))
        });
        named.collect::<Vec<_>>().join(" ")
    }

    /// How an error names the option `key`.
    pub(crate) fn setting(&self, key: Key) -> Setting {
        match key {
            Key::Ops => Setting::Ops(self.ops.unwrap_or_default()),
            Key::Engine => Setting::Engine(self.engine.unwrap_or_default()),
            Key::MulCost | Key::SquareCost => Setting::Costs,
            Key::FreeSquarings => Setting::FreeSquarings,
            key => {
                let keyword = OptionInfo::ALL[key as usize].keyword;
                let own = Setting::OWN.into_iter().find(|own| own.to_string() == keyword);
                own.unwrap_or(Setting::Named(keyword))
            }
        }
    }
}

/// A set of options.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Keys(u64);

impl Keys {
    pub(crate) const NONE: Self = Self(0);
    /// Those that every engine takes. Whether it can prove what `exact` asks is another question.
    pub(crate) const ANY_ENGINE: Self =
        Self::of(&[Key::Ops, Key::Engine, Key::Exact, Key::TimeLimit]);

    pub(crate) const fn of(keys: &[Key]) -> Self {
        Self::NONE.and(keys)
    }

    pub(crate) const fn and(self, keys: &[Key]) -> Self {
        match keys {
            [] => self,
            [key, rest @ ..] => Self(self.0 | 1 << *key as u32).and(rest),
        }
    }

    pub(crate) fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub(crate) fn has(self, key: Key) -> bool {
        self.0 >> key as u32 & 1 == 1
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = Key> {
        let all = OptionInfo::ALL.iter().map(|option| option.key).chain([Key::FreeSquarings]);
        all.filter(move |&key| self.has(key))
    }
}
