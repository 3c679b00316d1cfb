//! Hands chains to the verifier, within a budget of memory, and says which step it refused.

use minchain_core::{BigUint, Chain, ChainError, Given, MAX_STEPS, MAX_VALUE_BITS, Op, Ops, Step};

use crate::ReadError;
use crate::excerpt::{excerpt, shorten_numbers};
use crate::lexer::is_blank;
use crate::target::literal::parse_literal;

/// The most memory for the values that a file implies but does not spell out. A million steps of
/// the largest values would take eight times as much, from a script of a few lines.
const MAX_COMPUTED_BYTES: f64 = 512.0 * MIB;
const MIB: f64 = (1 << 20) as f64;

/// An error, and the index of the element to blame.
pub(super) type Refusal = (ReadError, Option<usize>);

pub(super) struct Verifier {
    /// The operations that the caller allows, if it says.
    pub(super) ops: Option<Ops>,
    /// The powers that are at hand for a chain whose file names none of its own.
    pub(super) given: Vec<Given>,
    computed_bytes: f64,
}

impl Verifier {
    pub(super) fn new(ops: Option<Ops>) -> Self {
        Self { ops, given: Vec::new(), computed_bytes: 0.0 }
    }

    /// The chain that `steps` make from 1 and `given`, unless its values would not fit in memory.
    pub(super) fn run(&mut self, given: &[Given], mut steps: Vec<Step>) -> Result<Chain, Refusal> {
        let chain = |steps| {
            Chain::from_steps_given(given.to_vec(), steps)
                .map_err(|error| refusal_after(given, error))
        };
        if steps.len() > MAX_STEPS {
            return Err(refusal(ChainError::TooManySteps));
        }
        let sizes = sizes(given, &steps);
        let bytes = |sizes: &[f64]| sizes.iter().sum::<f64>() / 8.0;
        let room = MAX_COMPUTED_BYTES - self.computed_bytes;
        self.computed_bytes += bytes(&sizes);
        if bytes(&sizes) <= room {
            return chain(steps);
        }
        // A value that is too large is the better explanation, if it comes early enough to check.
        let oversized = sizes.iter().position(|&size| size > MAX_VALUE_BITS as f64);
        if let Some(end) = oversized.filter(|&end| bytes(&sizes[..end]) <= room) {
            steps.truncate(end.saturating_sub(given.len()));
            chain(steps)?;
        }
        let message = format!(
            "the chain's values would need {:.0} MiB of memory, and the limit is {:.0} MiB",
            (self.computed_bytes / MIB).ceil(),
            MAX_COMPUTED_BYTES / MIB
        );
        Err((ReadError::unreadable(message), None))
    }
}

/// About the binary logarithm of each element: more for a difference, and just past the limit for
/// all beyond it. It only plans memory, so rounding decides no verdict.
fn sizes(given: &[Given], steps: &[Step]) -> Vec<f64> {
    let mut sizes = vec![0.0f64];
    sizes.extend(given.iter().map(|power| power.value.bits() as f64));
    for step in steps {
        let (Some(&left), Some(&right)) = (sizes.get(step.left), sizes.get(step.right)) else {
            break;
        };
        let size = match step.op {
            Op::Add => left.max(right) + (1.0 + (-(left - right).abs()).exp2()).log2(),
            Op::Sub => left,
            _ => left + right,
        };
        sizes.push(size.min(MAX_VALUE_BITS as f64 + 1.0));
    }
    sizes
}

pub(super) fn refusal(error: ChainError) -> Refusal {
    refusal_after(&[], error)
}

/// As [`refusal`], for a chain whose steps come after the `given` powers.
pub(super) fn refusal_after(given: &[Given], error: ChainError) -> Refusal {
    let element = match error {
        ChainError::BadStart => Some(0),
        ChainError::NotGiven { element, .. } | ChainError::BadGiven { element } => Some(element),
        _ => error.step().map(|step| step + given.len()),
    };
    let judge = if error.is_over_limit() { ReadError::unreadable } else { ReadError::invalid };
    (judge(shorten_numbers(&error.to_string())), element)
}

/// Reads the elements of a chain.
pub(super) fn parse_values(texts: &[impl AsRef<str>]) -> Result<Vec<BigUint>, Refusal> {
    if texts.len() > MAX_STEPS + 1 {
        return Err(refusal(ChainError::TooManySteps));
    }
    let parse =
        |(index, text): (usize, &str)| parse_value(text).map_err(|error| (error, Some(index)));
    texts.iter().map(AsRef::as_ref).enumerate().map(parse).collect()
}

pub(super) fn parse_value(text: &str) -> Result<BigUint, ReadError> {
    let text = text.trim_matches(is_blank);
    let magnitude = text.strip_prefix(['-', '−', '–', '+']).unwrap_or(text);
    if !magnitude.starts_with(|c: char| c.is_ascii_digit()) {
        return Err(ReadError::unreadable(format!("`{}` is not a number", excerpt(text))));
    }
    let value = parse_literal(magnitude).map_err(ReadError::unreadable)?;
    if magnitude.len() < text.len() && !text.starts_with('+') {
        return Err(ReadError::invalid(format!("{} is not a positive number", excerpt(text))));
    }
    Ok(value)
}
