//! What the page asks, and how its fields become a request.

use std::collections::BTreeMap;

use minchain::{OptionInfo, Request, Value, ValueKind};
use minchain_formats::{StoredChain, Targets, parse_target, read_chains};
use serde::Deserialize;

use crate::refusal::{InField, Refusal};

/// The fields that are not options of a request.
const OWN_FIELDS: [&str; 5] = ["command", "target", "chain", "frontier", "page"];

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Call {
    Catalogue,
    Find,
    Verify,
    Table,
    All,
    /// One of the last results, in a format.
    Write,
    /// The classic methods, for the last target.
    Compare,
}

#[derive(Deserialize)]
pub(crate) struct Question {
    pub(crate) call: Call,
    /// The text of each field that is not empty, under the name of its flag.
    #[serde(default)]
    pub(crate) fields: BTreeMap<String, String>,
}

impl Question {
    pub(crate) fn field(&self, name: &str) -> Option<&str> {
        self.fields.get(name).map(String::as_str)
    }

    pub(crate) fn number(&self, name: &str) -> Result<Option<usize>, Refusal> {
        self.field(name).map(str::parse).transpose().in_field(name)
    }

    /// Targets are set apart by semicolons, or as in an argument of `sequence`, or else by spaces.
    pub(crate) fn targets(&self) -> Result<Targets, Refusal> {
        let mut targets = Targets::new();
        for item in self.field("target").into_iter().flat_map(items) {
            let mut one = Targets::new();
            if let Err(error) = one.push_for_sequence(item) {
                one = Targets::new();
                let mut words = item.split_whitespace().map(|word| word.trim_end_matches(','));
                // A sign says that an expression goes on.
                let is_target =
                    |word: &str| !word.starts_with(['+', '-']) && one.push(word).is_ok();
                words.all(is_target).then_some(()).ok_or(error).in_field("target")?;
            }
            targets.append(one);
        }
        Ok(targets)
    }

    pub(crate) fn chain(&self, field: &str, request: &Request) -> Result<StoredChain, Refusal> {
        let text = self.field(field).unwrap_or_default().as_bytes();
        let chains = read_chains("the chain", text, request.settings().ops);
        let chains = chains.map_err(|error| Refusal::of_chain(field, &error))?;
        let [chain] = chains.try_into().map_err(|_| "give one chain at a time").in_field(field)?;
        Ok(chain)
    }

    /// `base`, with the options that the fields give.
    pub(crate) fn request(&self, base: &Request) -> Result<Request, Refusal> {
        let mut request = base.clone();
        // A chain is read last, as one of the kind that the other fields ask for.
        let mut fields: Vec<_> = self.fields.iter().collect();
        fields.retain(|(name, _)| !OWN_FIELDS.contains(&name.as_str()));
        fields.sort_by_key(|(name, _)| *name == "start");
        for (name, text) in fields {
            let number = |text| parse_target(text).in_field(name);
            let given = |item: &str| {
                let (power, depth) = item.rsplit_once('@').unwrap_or((item, "0"));
                Ok(format!("{}@{}", parse_target(power).in_field(name)?, depth.trim()).into())
            };
            let values: Vec<Value> = match OptionInfo::named(name).map(|option| option.kind) {
                Some(ValueKind::Number) => vec![number(text)?.into()],
                Some(ValueKind::Chain) => vec![self.chain(name, &request)?.into_chain().into()],
                Some(ValueKind::Given) => items(text).map(given).collect::<Result<_, Refusal>>()?,
                _ => vec![text.trim().into()],
            };
            request = values.into_iter().try_fold(request, |it, value| it.set(name, value))?;
        }
        Ok(request)
    }
}

fn items(text: &str) -> impl Iterator<Item = &str> {
    text.split([';', '\n']).map(str::trim).filter(|item| !item.is_empty())
}
