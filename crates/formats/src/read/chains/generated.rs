//! Reads the header of a generated source file: its script, its exponents and its kind of chain.

use std::borrow::Cow;

use minchain_core::{BigUint, Ops};

use super::StoredChain;
use super::acc::{self, Line};
use super::verifier::{Verifier, parse_value};
use crate::ReadError;
use crate::code::header::{self, CHAIN, CONGRUENCE, EXPONENT, SCRIPT, SEQUENCE};
use crate::excerpt::{excerpt, shorten_numbers};

/// Whether `text` has a header. People delete its first line, so the script's heading counts too:
/// as a plain script it would lose its targets.
pub(super) fn has_header(text: &str) -> bool {
    let is_telling = |line: &str| header::is_first(line) || is_heading(line);
    ["minchain", "Script"].iter().any(|word| text.contains(word))
        && with_plain_spaces(text).lines().map(header::unmarked).any(is_telling)
}

fn is_heading(line: &str) -> bool {
    line.strip_prefix(SCRIPT).is_some_and(|subject| kind(subject).is_ok())
}

/// Web pages turn spaces into ones that do not break.
fn with_plain_spaces(text: &str) -> Cow<'_, str> {
    const NO_BREAK: [char; 2] = ['\u{a0}', '\u{202f}'];
    if text.contains(NO_BREAK) { text.replace(NO_BREAK, " ").into() } else { text.into() }
}

/// The chain of each header, since several generated files may have been pasted into one.
pub(super) fn read(text: &str, verifier: &mut Verifier) -> Result<Vec<StoredChain>, ReadError> {
    let text = with_plain_spaces(text);
    let mut lines = (1..).zip(text.split('\n').map(header::unmarked));
    let mut chains = Vec::new();
    while let Some(first) = next_header(&mut lines) {
        let claims = Claims::read(&mut lines).map_err(|error| error.on_line(first))?;
        let mut script: Vec<Line> = Vec::new();
        for line in lines.by_ref() {
            script.push(line);
            if !acc::is_definition(line.1) {
                break;
            }
        }
        // As with a stored result, the caller's kind of chain goes before the file's own.
        let asked = verifier.ops;
        verifier.ops = asked.or(Some(claims.ops));
        let stored = acc::read(script, verifier);
        verifier.ops = asked;
        chains.push(claims.hold(stored?).map_err(|error| error.on_line(first))?);
    }
    Ok(chains)
}

/// Moves into the next header, and gives the number of its first line. One that has lost its mark
/// starts at the exponents before its script.
fn next_header<'a>(lines: &mut (impl Iterator<Item = Line<'a>> + Clone)) -> Option<usize> {
    let mut at_exponents = None;
    loop {
        let before = lines.clone();
        let (number, line) = lines.next()?;
        if header::is_first(line) {
            return Some(number);
        } else if line.starts_with(EXPONENT) {
            at_exponents.get_or_insert((number, before));
        } else if is_heading(line) {
            let (first, start) = at_exponents.unwrap_or((number, before));
            *lines = start;
            return Some(first);
        }
    }
}

/// What a header says of its script.
struct Claims {
    /// Each exponent, and the number of its line.
    exponents: Vec<(BigUint, usize)>,
    /// Under a modulus: each exponent's target, and that modulus.
    congruences: Vec<(BigUint, BigUint)>,
    ops: Ops,
    is_sequence: bool,
}

impl Claims {
    /// Reads up to the script. Lines that it does not know are for people, or from a later release.
    fn read<'a>(lines: &mut impl Iterator<Item = Line<'a>>) -> Result<Self, ReadError> {
        let (mut exponents, mut congruences) = (Vec::new(), Vec::new());
        for (number, line) in lines.take_while(|(_, line)| !header::is_first(line)) {
            let value = |text| parse_value(text).map_err(|error| error.on_line(number));
            if let Some(exponent) = line.strip_prefix(EXPONENT) {
                exponents.push((value(exponent)?, number));
            } else if let Some((target, modulus)) = congruence(line) {
                congruences.push((value(target)?, value(modulus)?));
            } else if let Some(subject) = line.strip_prefix(SCRIPT) {
                let (ops, is_sequence) = kind(subject).map_err(|error| error.on_line(number))?;
                return Ok(Self { exponents, congruences, ops, is_sequence });
            }
        }
        Err(ReadError::unreadable("the header of this generated file has lost its script"))
    }

    /// `stored` with the header's targets, which it must compute.
    fn hold(self, mut stored: StoredChain) -> Result<StoredChain, ReadError> {
        let (exponents, lines): (Vec<BigUint>, Vec<usize>) = self.exponents.into_iter().unzip();
        let has_one_modulus = self.congruences.windows(2).all(|pair| pair[0].1 == pair[1].1);
        if exponents.is_empty()
            || !self.is_sequence && exponents.len() > 1
            || ![0, exponents.len()].contains(&self.congruences.len())
            || !has_one_modulus
        {
            return Err(ReadError::unreadable("the header's list of exponents was changed"));
        }
        stored.chain = stored.chain.with_outputs(&exponents);
        let places = stored.chain.positions(&exponents);
        for ((exponent, place), line) in exponents.iter().zip(places).zip(lines) {
            if place.is_none() || !self.is_sequence && exponent != stored.chain.target() {
                let message = format!("the script does not compute the exponent {exponent}");
                return Err(ReadError::invalid(shorten_numbers(&message)).on_line(line));
            }
        }
        stored.sequence = self.is_sequence.then_some(exponents);
        let stored = stored.with_dead_steps();
        match self.congruences.first().cloned() {
            Some((_, modulus)) => {
                let targets: Vec<_> = self.congruences.into_iter().map(|it| it.0).collect();
                stored.congruent(&targets, &modulus)
            }
            None => Ok(stored),
        }
    }
}

/// The target and the modulus that `line` gives, if it gives them.
fn congruence(line: &str) -> Option<(&str, &str)> {
    let [start, middle, end] = CONGRUENCE;
    line.strip_prefix(start)?.strip_suffix(end)?.split_once(middle)
}

/// The kind of chain in text such as `add-sub sequence:`, and whether it is a sequence.
fn kind(subject: &str) -> Result<(Ops, bool), ReadError> {
    let named = |end| subject.strip_suffix(end)?.parse::<Ops>().ok();
    let kind = named(SEQUENCE).map(|ops| (ops, true)).or(named(CHAIN).map(|ops| (ops, false)));
    kind.ok_or_else(|| {
        let subject = excerpt(subject.trim_end_matches(':'));
        ReadError::unreadable(format!("this minchain knows no `{subject}`; use a later release"))
    })
}
