//! Results as text, and the keywords of `Solution.code`.

use minchain::Solution;
use minchain_formats::{CodeNames, Format, Template, WriteError, Writer};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::arguments;
use crate::errors::{WrongTypeError, bad_input, in_keywords};
use crate::keyword::Keyword;

/// What `write` puts into `writer`.
pub(crate) fn written(
    mut writer: Writer<Vec<u8>>,
    write: impl FnOnce(&mut Writer<Vec<u8>>) -> Result<(), WriteError>,
) -> PyResult<String> {
    let bytes = write(&mut writer).and_then(|()| writer.finish()).map_err(in_keywords)?;
    String::from_utf8(bytes).map_err(bad_input)
}

pub(crate) fn chain(
    writer: Writer<Vec<u8>>,
    solution: &Solution,
    is_sequence: bool,
) -> PyResult<String> {
    let write = if is_sequence { Writer::sequence } else { Writer::solution };
    written(writer, |writer| write(writer, solution, None))
}

/// The writer that `format` and `keywords` ask for, and `solution` with its targets in their order.
pub(crate) fn for_code(
    solution: &Solution,
    format: Option<&Bound<'_, PyAny>>,
    keywords: Option<&Bound<'_, PyDict>>,
) -> PyResult<(Writer<Vec<u8>>, Solution)> {
    let (mut names, mut solution) = (CodeNames::default(), solution.clone());
    let (mut template, mut function) = (None, None);
    for (name, value) in keywords.into_iter().flatten() {
        let name: String = name.extract()?;
        let keyword = Keyword { name: &name, value: &value };
        let field = match name.as_str() {
            "template" => &mut template,
            "name" => &mut function,
            "element" => &mut names.element,
            "mul" => &mut names.mul,
            "square" => &mut names.square,
            "square_n" => &mut names.square_n,
            "square_n_mul" => &mut names.square_n_mul,
            "div" => &mut names.div,
            "package" => &mut names.package,
            "modifiers" => &mut names.modifiers,
            "split" => {
                (names.split, solution) = split(&keyword, solution)?;
                continue;
            }
            _ => return Err(WrongTypeError::new_err(format!("`code` has no keyword `{name}`"))),
        };
        *field = value.extract().map_err(|_| keyword.not("text"))?;
    }
    let texts: Vec<_> = Format::ALL.iter().copied().filter(|it| !it.is_binary()).collect();
    let format =
        format.map(|value| Keyword { name: "format", value }.one_of(&texts)).transpose()?;
    let mut writer = match (format, template) {
        (Some(_), Some(_)) => return Err(bad_input("give a format or a template, not both")),
        (_, Some(source)) => {
            Writer::with_template(Vec::new(), Template::new("template", source).map_err(bad_input)?)
        }
        (format, None) => Writer::new(Vec::new(), format.unwrap_or(Format::Python)),
    };
    if let Some(name) = function {
        writer = writer.function_name(&name).map_err(bad_input)?;
    }
    if names != CodeNames::default() {
        writer = writer.code_names(names).map_err(bad_input)?;
    }
    Ok((writer, solution))
}

/// The functions' names: a dict that gives each its target, or names in the order of `targets`.
fn split(keyword: &Keyword, solution: Solution) -> PyResult<(Vec<String>, Solution)> {
    let wrong = |_| keyword.not("a list of names, or a dict of each name's target");
    if let Ok(text) = keyword.value.extract::<String>() {
        return Ok((text.split(',').map(|name| name.trim().into()).collect(), solution));
    }
    let Ok(by_name) = keyword.value.cast::<PyDict>() else {
        let names: Option<_> = keyword.value.extract().map_err(wrong)?;
        return Ok((names.unwrap_or_default(), solution));
    };
    let targets = by_name.values().iter().map(|target| arguments::target(&target));
    let targets = targets.collect::<PyResult<Vec<_>>>()?;
    let unmatched = |_| keyword.invalid("it must name each of the targets, and no other number");
    let solution = solution.with_target_order(&targets).map_err(unmatched)?;
    Ok((by_name.keys().extract().map_err(wrong)?, solution))
}
