//! Which rows and which objective a model has.

use std::fmt;
use std::str::FromStr;

use minchain_core::Costs;

use crate::IlpError;

/// The two ways to state the problem. They have the same optimum, and display and parse as
/// `paper` and `strong`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Formulation {
    /// Abbas and Gustafsson's: binary steps that carry the costs, and big-M rows for the depth.
    Paper,
    /// Continuous steps, the costs on the elements, and variables by level for the depth.
    #[default]
    Strong,
}

impl Formulation {
    /// Every formulation, the default first.
    pub const ALL: &[Self] = &[Self::Strong, Self::Paper];
}

impl fmt::Display for Formulation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Paper => "paper",
            Self::Strong => "strong",
        })
    }
}

impl FromStr for Formulation {
    type Err = IlpError;

    fn from_str(name: &str) -> Result<Self, IlpError> {
        let known = Self::ALL.iter().find(|formulation| formulation.to_string() == name);
        known.copied().ok_or_else(|| IlpError::UnknownFormulation(name.to_owned()))
    }
}

/// The switches of a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Options {
    pub(crate) formulation: Formulation,
    pub(crate) cut: bool,
    pub(crate) costs: Costs,
    pub(crate) max_depth: Option<usize>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            formulation: Formulation::Strong,
            cut: true,
            costs: Costs::default(),
            max_depth: None,
        }
    }
}

impl Options {
    /// The strong formulation with the cut, at unit costs and any depth.
    pub fn new() -> Self {
        Self::default()
    }

    /// How the problem is stated.
    pub fn formulation(self, formulation: Formulation) -> Self {
        Self { formulation, ..self }
    }

    /// Whether to add the paper's cut: for each k, some element lies from ⌈k/2⌉ to k − 1.
    pub fn cut(self, cut: bool) -> Self {
        Self { cut, ..self }
    }

    /// What each kind of step costs.
    pub fn costs(self, costs: Costs) -> Self {
        Self { costs, ..self }
    }

    /// The greatest depth that the chain may have; `None` leaves out the depth rows.
    pub fn max_depth(self, max_depth: impl Into<Option<usize>>) -> Self {
        Self { max_depth: max_depth.into(), ..self }
    }
}
