//! Chooses the column, or the field, that holds the targets.

use crate::ReadError;
use crate::excerpt::excerpt;

/// The names that mark a column of targets.
const KEYS: [&str; 5] = ["n", "target", "targets", "exponent", "exponents"];
/// The most columns that a message lists.
const LISTED: usize = 12;

/// Whether a column called `name` is the `wanted` one, or has a telling name if none is wanted.
pub(super) fn is_key(name: &str, wanted: Option<&str>) -> bool {
    match wanted {
        Some(wanted) => name.to_lowercase() == wanted.trim().to_lowercase(),
        None => KEYS.iter().any(|key| name.eq_ignore_ascii_case(key)),
    }
}

/// The index of the column. `numeric` tells of each whether it holds numbers; `names` may be empty.
pub(super) fn choose(
    names: &[&str],
    numeric: &[bool],
    wanted: Option<&str>,
) -> Result<usize, ReadError> {
    let width = names.len().max(numeric.len());
    let list = |columns: &[usize]| {
        let name = |&index: &usize| match names.get(index) {
            Some(name) if !name.is_empty() => format!("`{}`", excerpt(name)),
            _ => (index + 1).to_string(),
        };
        let mut listed: Vec<String> = columns.iter().take(LISTED).map(name).collect();
        listed.extend((columns.len() > LISTED).then(|| "…".to_owned()));
        listed.join(", ")
    };
    let mut candidates: Vec<usize> =
        (0..names.len()).filter(|&index| is_key(names[index], wanted)).collect();
    // A result under a modulus has both a `target` and an `exponent`.
    let position = |wanted| names.iter().position(|name| name.eq_ignore_ascii_case(wanted));
    if let (None, Some(target), Some(_)) = (wanted, position("target"), position("modulus")) {
        candidates = vec![target];
    }
    if candidates.is_empty() {
        candidates = match wanted {
            Some(wanted) => Vec::from_iter(index(wanted).filter(|&index| index < width)),
            None => (0..numeric.len()).filter(|&index| numeric[index]).collect(),
        };
    }
    let all = || list(&Vec::from_iter(0..width));
    Err(ReadError::unreadable(match (&candidates[..], wanted) {
        (&[only], _) => return Ok(only),
        ([], Some(wanted)) => {
            format!("there is no column `{}`; the columns are {}", excerpt(wanted), all())
        }
        ([], None) if width == 0 => "it holds no target".to_owned(),
        ([], None) => format!("no column holds numbers; pass --column with one of {}", all()),
        (several, _) => format!(
            "the targets could be in any of the columns {}; pass --column with the name or the \
             number of one, if it alone holds targets; if every number is a target, put them all in \
             one pair of brackets",
            list(several)
        ),
    }))
}

/// Refuses to pick a column of a plain list, since that would drop targets.
pub(super) fn check_plain_list(wanted: Option<&str>) -> Result<(), ReadError> {
    match wanted.is_some_and(|wanted| index(wanted) != Some(0)) {
        true => Err(ReadError::unreadable("this is a plain list, so --column does not apply")),
        false => Ok(()),
    }
}

/// The index that a column's number stands for.
pub(super) fn index(wanted: &str) -> Option<usize> {
    wanted.trim().parse::<usize>().ok()?.checked_sub(1)
}
