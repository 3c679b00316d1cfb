//! The keyword arguments, as a request. The facade's table of options says which there are.

use std::path::PathBuf;
use std::sync::LazyLock;

use minchain::{Given, MAX_GIVEN, MaxDepth, Ops, OptionInfo, Request, Value, ValueKind};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyMapping, PyString};

use crate::costs::{self, Price};
use crate::errors::{WrongTypeError, bad_input, refused};
use crate::keyword::Keyword;
use crate::progress::Reporter;
use crate::running::Runner;
use crate::solution::Solution;
use crate::{arguments, sources};

/// Every request is a clone of this one, so that all calls share the solver's tables.
static SHARED: LazyLock<Request> = LazyLock::new(Request::new);

pub(crate) struct Settings {
    pub(crate) request: Request,
    pub(crate) runner: Runner,
    pub(crate) checkpoint: Option<PathBuf>,
}

impl Settings {
    pub(crate) fn new(keywords: &Bound<'_, PyDict>) -> PyResult<Self> {
        let (mut request, mut runner, mut checkpoint) = (SHARED.clone(), Runner::default(), None);
        let (mut mul, mut square, mut chains) = (None, None, Vec::new());
        for (name, value) in keywords {
            let name: String = name.extract()?;
            let it = Keyword { name: &name, value: &value };
            let option = OptionInfo::ALL.iter().find(|option| option.keyword == name);
            match (name.as_str(), option) {
                _ if value.is_none() => {}
                ("threads", _) => runner.threads = Some(it.threads()?),
                ("progress", _) if !value.is_callable() => return Err(it.not("a function")),
                ("progress", _) => runner.progress = Some(Reporter::new(value.clone().unbind())),
                ("checkpoint", _) => {
                    checkpoint = Some(value.extract().map_err(|_| it.not("a path"))?)
                }
                // How far one cost is rounded depends on the other.
                ("mul_cost", _) => mul = Some(Price::new(&it)?),
                ("square_cost", _) => square = Some(Price::new(&it)?),
                // How a chain is read depends on the other options.
                (_, Some(option)) if option.kind == ValueKind::Chain => {
                    chains.push((option, value))
                }
                (_, Some(option)) => {
                    for value in values(&it, option.kind)? {
                        request = request.set(&name, value).map_err(refused)?;
                    }
                }
                (_, None) => {
                    return Err(WrongTypeError::new_err(format!("there is no setting `{name}`")));
                }
            }
        }
        if mul.is_some() || square.is_some() {
            let [mul, square] = [mul, square].map(|it| it.unwrap_or(Price::Exact(1.into())));
            let costs = costs::rounded(&mul, &square);
            request = request
                .costs(costs.map_err(|it| bad_input(format!("mul_cost and square_cost: {it}")))?);
        }
        for (option, source) in chains {
            let options = request.settings();
            let ops = options.ops.filter(|&ops| ops != Ops::Add && ops.acts_on_powers());
            let chain = sources::chain(&source, ops, &options.given)?.into_chain();
            request = request.set(option.keyword, chain).map_err(refused)?;
        }
        Ok(Self { request, runner, checkpoint })
    }

    /// For the functions that have no rounds to keep.
    pub(crate) fn without_checkpoint(self, function: &str) -> PyResult<Self> {
        match self.checkpoint {
            Some(_) => Err(bad_input(format!("checkpoint does not apply to `{function}`"))),
            None => Ok(self),
        }
    }
}

/// `solution` as Python's answer to `request`.
pub(crate) fn answer(
    request: &Request,
    solution: minchain::Solution,
    is_sequence: bool,
) -> Solution {
    let depth_limit = request.settings().max_depth.map(|limit| match limit {
        MaxDepth::Steps(steps) => steps,
        MaxDepth::Least => solution.costs().depth(solution.chain()),
    });
    Solution::new(solution, is_sequence, depth_limit)
}

/// What to set an option of this `kind` to, in turn.
fn values(it: &Keyword, kind: ValueKind) -> PyResult<Vec<Value>> {
    let text = || it.value.extract::<String>().map_err(|_| it.not("text"));
    Ok(vec![match kind {
        ValueKind::Switch => it.switch()?.into(),
        ValueKind::Depth if it.value.eq("min")? => text()?.into(),
        ValueKind::Whole | ValueKind::Depth => it.whole::<u64>()?.to_string().into(),
        ValueKind::Seconds => {
            it.value.extract::<f64>().map_err(|_| it.not("a number of seconds"))?.to_string().into()
        }
        ValueKind::Number => arguments::target(it.value)?.into(),
        ValueKind::Given => return given(it),
        // The facade takes text for any other kind.
        _ => text()?.into(),
    }])
}

/// A dict of depths, any iterable of values, or one value. A value in text may end in `@depth`.
fn given(it: &Keyword) -> PyResult<Vec<Value>> {
    let in_text = |value: &Bound<'_, PyAny>| -> PyResult<Value> {
        let text = value.extract::<String>().unwrap_or_default();
        let Some((power, depth)) = text.rsplit_once('@') else {
            return Ok(Given::new(arguments::target(value)?, 0).into());
        };
        let power = arguments::target(&PyString::new(value.py(), power))?;
        Ok(format!("{power}@{}", depth.trim()).into())
    };
    if arguments::is_single(it.value)? {
        return Ok(vec![in_text(it.value)?]);
    }
    let has_depths = it.value.cast::<PyMapping>().is_ok();
    let mut values = Vec::new();
    for power in arguments::items(it.value, "given is a dict of depths, or a collection of values")?
    {
        let power = power?;
        // An endless iterator ends here. Repeats count as one, so there is room for some.
        if values.len() == 16 * MAX_GIVEN {
            return Err(bad_input(format!("given: at most {MAX_GIVEN} powers may be given")));
        }
        values.push(match has_depths {
            true => {
                let depth =
                    Keyword { name: "a depth in given", value: &it.value.get_item(&power)? };
                Given::new(arguments::target(&power)?, depth.whole()?).into()
            }
            false => in_text(&power)?,
        });
    }
    Ok(values)
}
