//! Reads chains from scripts, stored results and plain lists, and verifies them.

mod acc;
mod claims;
mod counts;
mod dead;
mod depth;
mod generated;
mod given;
mod labels;
mod list;
mod pasted;
mod records;
mod respelled;
mod script;
mod steps;
mod verifier;
mod wanted;

use std::io::Read;

use minchain_core::{BigUint, Chain, Given, Ops};

use super::decode::{Content, load};
use super::saved_text::Part;
use super::{ReadError, json};
use crate::excerpt::shorten_numbers;
pub use dead::DeadStep;
use verifier::Verifier;

/// A verified chain from a file, which contains the targets that the file claims for it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StoredChain {
    chain: Chain,
    /// The targets of a sequence.
    sequence: Option<Vec<BigUint>>,
    ops: Ops,
    /// The target that the chain's end stands in for, and the modulus.
    congruence: Option<(BigUint, BigUint)>,
    /// The targets that a sequence's exponents stand in for, and the modulus.
    congruences: Option<(Vec<BigUint>, BigUint)>,
    dead_steps: Vec<DeadStep>,
    /// In a script, where its steps stand.
    sources: Vec<dead::Source>,
    warning: Option<String>,
}

impl StoredChain {
    fn new(chain: Chain, sequence: Option<Vec<BigUint>>, ops: Ops) -> Self {
        let dead_steps = dead::steps(&chain, sequence.as_deref(), &[]);
        Self {
            chain,
            sequence,
            ops,
            congruence: None,
            congruences: None,
            dead_steps,
            sources: Vec::new(),
            warning: None,
        }
    }

    /// The chain.
    pub fn chain(&self) -> &Chain {
        &self.chain
    }

    /// The chain, by value.
    pub fn into_chain(self) -> Chain {
        self.chain
    }

    /// The targets of a sequence, or else the chain's last element.
    pub fn targets(&self) -> &[BigUint] {
        self.sequence.as_deref().unwrap_or(std::slice::from_ref(self.chain.target()))
    }

    /// Whether the file gives a list of targets.
    pub fn is_sequence(&self) -> bool {
        self.sequence.is_some()
    }

    /// The operations under which the chain was verified.
    pub fn ops(&self) -> Ops {
        self.ops
    }

    /// For a result that was found under a modulus: the target that was asked for, and the modulus.
    /// The chain computes its own last element, which is congruent to that target.
    pub fn congruence(&self) -> Option<(&BigUint, &BigUint)> {
        self.congruence.as_ref().map(|(target, modulus)| (target, modulus))
    }

    /// As [`Self::congruence`], for a sequence too: the targets that were asked for, and the
    /// modulus. Each is congruent to the one of [`Self::targets`] in the same place.
    pub fn congruences(&self) -> Option<(&[BigUint], &BigUint)> {
        let several = self.congruences.as_ref().map(|(targets, modulus)| (&targets[..], modulus));
        several
            .or(self.congruence().map(|(target, modulus)| (std::slice::from_ref(target), modulus)))
    }

    /// The steps that no target needs, in order.
    pub fn dead_steps(&self) -> &[DeadStep] {
        &self.dead_steps
    }

    /// What was read in one way, and may have been meant in another. Show these to the user.
    pub fn warnings(&self) -> impl Iterator<Item = String> + '_ {
        self.warning.iter().cloned()
    }

    /// Checks that the chain computes `target`: it ends there, or it is a sequence with that target.
    /// A congruent exponent does not count. The error calls the file `name`.
    pub fn check_target(&self, name: &str, target: &BigUint) -> Result<(), ReadError> {
        let end = self.chain.target();
        let message = match self.congruence() {
            _ if self.targets().contains(target) => return Ok(()),
            _ if self.is_sequence() => format!("{target} is not a target of the sequence"),
            Some((_, modulus)) if end % modulus == target % modulus => {
                format!("the chain computes {end}, which equals {target} only modulo {modulus}")
            }
            _ => format!("the chain computes {end}, not {target}"),
        };
        Err(ReadError::invalid(shorten_numbers(&message)).in_file(name))
    }
}

/// Reads and verifies every chain in a file, which messages call `name`.
///
/// It takes an `.acc` script, even within the comments of source code, results in JSON, CSV or CBOR,
/// or a plain list of values. `ops` limits the steps. Without it, a result is held to its own `ops`,
/// a list to addition, and a script may subtract.
///
/// ```
/// use minchain_formats::read_chains;
///
/// let chains = read_chains("script", "three = 2*1 + 1\n(three << 2) + three".as_bytes(), None)?;
/// assert_eq!(chains[0].chain().to_string(), "1, 2, 3, 6, 12, 15");
///
/// let error = read_chains("list", "1\n2\n5\n".as_bytes(), None).unwrap_err();
/// assert!(error.is_invalid_chain() && error.line() == Some(3));
/// # Ok::<(), minchain_formats::ReadError>(())
/// ```
pub fn read_chains(
    name: &str,
    input: impl Read,
    ops: Option<Ops>,
) -> Result<Vec<StoredChain>, ReadError> {
    read_chains_given(name, input, ops, &[])
}

/// As [`read_chains`], where the powers `given` are at hand for nothing.
///
/// A list may leave them out, and a script names one by its value. If there are any, they replace
/// those that the file names, and a chain that needs another is invalid.
///
/// ```
/// use minchain_core::Given;
/// use minchain_formats::read_chains_given;
///
/// let chains = read_chains_given("list", "30 31".as_bytes(), None, &[Given::new(15u8, 4)])?;
/// assert_eq!((chains[0].chain().length(), chains[0].chain().depth()), (2, 6));
/// # Ok::<(), minchain_formats::ReadError>(())
/// ```
pub fn read_chains_given(
    name: &str,
    mut input: impl Read,
    ops: Option<Ops>,
    given: &[Given],
) -> Result<Vec<StoredChain>, ReadError> {
    let mut verifier = Verifier::new(ops);
    verifier.given = given.to_vec();
    let rebased =
        |chains: Vec<StoredChain>| chains.into_iter().map(|it| it.rebased(given)).collect();
    read(&mut input, &mut verifier).and_then(rebased).map_err(|error| error.in_file(name))
}

fn read(input: &mut dyn Read, verifier: &mut Verifier) -> Result<Vec<StoredChain>, ReadError> {
    let chains = match load(input, Part::Chains)? {
        Content::Cbor(bytes) => records::from_cbor(&bytes, verifier)?,
        Content::Text(text) if generated::has_header(&text) => generated::read(&text, verifier)?,
        Content::Text(text) if json::has_objects(&text) => records::from_json(&text, verifier)?,
        Content::Text(text) => match from_text(&text, verifier) {
            Ok(chains) if !chains.is_empty() => chains,
            Err(error) if error.is_invalid_chain() && acc::is_script(&text) => return Err(error),
            failure => match pasted::scripts(&text) {
                scripts if scripts.is_empty() => failure?,
                scripts => {
                    let chains = scripts.into_iter().map(|lines| acc::read(lines, verifier));
                    chains.collect::<Result<_, _>>()?
                }
            },
        },
    };
    if chains.is_empty() {
        let forms = "an .acc script, a result in JSON, CSV or CBOR, or a list of values";
        return Err(ReadError::unreadable(format!("it holds no chain; give {forms}")));
    }
    Ok(chains)
}

fn from_text(text: &str, verifier: &mut Verifier) -> Result<Vec<StoredChain>, ReadError> {
    if let Some(given) = given::in_saved_text(text)? {
        verifier.given = given;
    }
    if acc::is_script(text) {
        // Numbered steps and equations look like a script, and fail as one.
        return acc::read(acc::lines(text), verifier).map(|stored| vec![stored]).or_else(|error| {
            let stored = steps::read(&respelled::values(text), verifier);
            stored.unwrap_or(Err(error)).map(|stored| vec![stored])
        });
    }
    if let Some(chains) = records::from_table(text, verifier)? {
        return Ok(chains);
    }
    let text = respelled::values(text);
    match steps::read(&text, verifier) {
        Some(stored) => Ok(vec![stored?]),
        None => list::read(&text, verifier),
    }
}
