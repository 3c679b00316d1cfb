//! Users' own templates, rendered within limits.
//!
//! The engine counts its instructions, but sets no bound on what one of them makes or costs. So
//! `instrument` rewrites a template to pass each operator, slice, literal and piece of text through
//! `guards`, which also wraps the engine's filters. They charge the `budget`, and refuse what
//! `numbers` says would round a large integer.

mod budget;
mod guards;
mod instrument;
mod numbers;
mod variables;

use std::error::Error as _;
use std::ops::Range;
use std::panic::{self, AssertUnwindSafe};

use minijinja::{AutoEscape, Environment, UndefinedBehavior};
use serde::Serialize;

pub(crate) use variables::Variables;

use crate::WriteError;
use crate::excerpt::{excerpt, printable};
use instrument::Instrumented;

/// A compiled [minijinja](https://docs.rs/minijinja) template, which is rendered for each chain.
///
/// It sees the fields of the JSON output, the function's `name`, and a `program` of instructions
/// over temporaries. A variable that does not exist is an error. So is a rendering that takes more
/// than 20 million instructions or 5 seconds, writes more than 64 MiB, makes a value of more than
/// 64 MiB, or holds more than 128 MiB.
///
/// ```
/// use minchain_formats::Template;
///
/// assert!(Template::new("steps.txt", "{{ target }} takes {{ length }} steps\n").is_ok());
/// assert!(Template::new("broken.txt", "{% for %}").is_err());
/// ```
#[derive(Debug)]
pub struct Template {
    name: String,
    source: String,
    instrumented: Instrumented,
    environment: Environment<'static>,
}

impl Template {
    /// Compiles `source`. Messages call it `name`.
    pub fn new(name: impl AsRef<str>, source: impl AsRef<str>) -> Result<Self, WriteError> {
        let name = printable(name.as_ref());
        let source = source.as_ref().trim_start_matches('\u{feff}').to_owned();
        let instrumented = Instrumented::new(&name, &source)
            .map_err(|error| explain(&name, &source, &error, error.range()))?;
        let mut environment = Environment::new();
        environment.set_keep_trailing_newline(true);
        environment.set_undefined_behavior(UndefinedBehavior::SemiStrict);
        environment.set_auto_escape_callback(|_| AutoEscape::None);
        // Only then does a message name the variable that is missing.
        environment.set_debug(true);
        environment.set_fuel(Some(budget::MAX_INSTRUCTIONS));
        guards::install(&mut environment);
        let added = environment.add_template_owned(name.clone(), instrumented.apply(&source));
        let template = Self { name, source, instrumented, environment };
        added.map_err(|error| template.explain(&error))?;
        Ok(template)
    }

    pub(crate) fn render(&self, variables: impl Serialize) -> Result<String, WriteError> {
        let render = || self.environment.get_template(&self.name)?.render(variables);
        // The engine panics on a few inputs, such as `""[::-1]`. It keeps no state.
        match panic::catch_unwind(AssertUnwindSafe(render)) {
            Ok(rendered) => rendered.map_err(|error| self.explain(&error)),
            Err(_) => {
                Err(WriteError::Template(format!("template {}: the engine failed", self.name)))
            }
        }
    }

    fn explain(&self, error: &minijinja::Error) -> WriteError {
        let place = error.range().map(|range| self.instrumented.original(range));
        explain(&self.name, &self.source, error, place)
    }
}

fn explain(
    name: &str,
    source: &str,
    error: &minijinja::Error,
    place: Option<Range<usize>>,
) -> WriteError {
    let mut message = format!("template {name}");
    message.extend(error.line().map(|line| format!(", line {line}")));
    // An error in a block or an included template comes wrapped in another.
    let mut causes = std::iter::successors(Some(error), |&error| error.source()?.downcast_ref());
    let limit = causes.find_map(budget::passed_limit);
    match limit {
        Some(limit) => message.push_str(&format!(": {limit}")),
        None => {
            message.push_str(&format!(": {}", error.kind()));
            message.extend(error.detail().map(|detail| format!(": {}", printable(detail))));
        }
    }
    let text = place.and_then(|place| source.get(place)).filter(|text| !text.is_empty());
    message.extend(text.map(|text| format!(", at `{}`", excerpt(text))));
    WriteError::Template(message)
}
