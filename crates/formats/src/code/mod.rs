//! Source code for x^n, from the built-in templates or the user's own.

mod names;
mod program;

use minchain_core::{Ops, Solution};
use minijinja::{AutoEscape, Environment, UndefinedBehavior};
use serde::Serialize;

pub(crate) use names::check_function_name;

use crate::excerpt::{excerpt, printable};
use crate::{Format, WriteError};
use program::Program;

/// A compiled [minijinja](https://docs.rs/minijinja) template, which is rendered for each chain.
///
/// It sees the fields of the JSON output, the function's `name`, and a `program` of instructions
/// over temporaries. A variable that does not exist is an error.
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
    environment: Environment<'static>,
}

#[derive(Serialize)]
struct Variables<'a, T> {
    #[serde(flatten)]
    fields: T,
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    program: Option<Program>,
}

impl Template {
    /// Compiles `source`. Messages call it `name`.
    pub fn new(name: impl AsRef<str>, source: impl AsRef<str>) -> Result<Self, WriteError> {
        let name = printable(name.as_ref());
        let source = source.as_ref().trim_start_matches('\u{feff}').to_owned();
        let mut environment = Environment::new();
        environment.set_keep_trailing_newline(true);
        environment.set_undefined_behavior(UndefinedBehavior::SemiStrict);
        environment.set_auto_escape_callback(|_| AutoEscape::None);
        // Only then does a message name the variable that is missing.
        environment.set_debug(true);
        environment.add_template_owned(name.clone(), source).map_err(explain)?;
        Ok(Self { name, environment })
    }

    /// The template of a language.
    pub(crate) fn built_in(format: Format) -> Option<Self> {
        let source = match format {
            Format::Rust => include_str!("../../templates/rust.jinja"),
            Format::C => include_str!("../../templates/c.jinja"),
            Format::Go => include_str!("../../templates/go.jinja"),
            Format::Python => include_str!("../../templates/python.jinja"),
            _ => return None,
        };
        let header = include_str!("../../templates/header.jinja");
        Some(Self::new(format.name(), [header, source].concat()).expect("the tests compile it"))
    }

    /// Renders `solution`, whose JSON fields are `fields`.
    pub(crate) fn render(
        &self,
        solution: &Solution,
        fields: impl Serialize,
        name: &str,
    ) -> Result<String, WriteError> {
        let has_program = solution.chain().check_ops(Ops::AddSub).is_ok();
        let program = has_program.then(|| Program::new(solution));
        let template = self.environment.get_template(&self.name).map_err(explain)?;
        template.render(Variables { fields, name, program }).map_err(explain)
    }
}

fn explain(error: minijinja::Error) -> WriteError {
    let mut message = format!("template {}", error.name().unwrap_or_default());
    message.extend(error.line().map(|line| format!(", line {line}")));
    message.push_str(&format!(": {}", error.kind()));
    message.extend(error.detail().map(|detail| format!(": {}", printable(detail))));
    let place = error.template_source().zip(error.range()).and_then(|(text, span)| text.get(span));
    message.extend(place.map(|text| format!(", at `{}`", excerpt(text))));
    WriteError::Template(message)
}
