//! A chain for serde: a list of its given powers and its steps, which determine the values.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::step::step_or_fields;
use crate::{Chain, Given, Step};

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "a step, or a given power")]
enum Entry {
    Step(Step),
    Given { given: String, depth: usize, output: bool },
}

impl From<Step> for Entry {
    fn from(step: Step) -> Self {
        Self::Step(step)
    }
}

#[derive(Deserialize)]
#[serde(transparent)]
struct Listed(#[serde(deserialize_with = "step_or_fields")] Entry);

impl Serialize for Chain {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let given = (1..self.inputs()).zip(self.given()).map(|(index, power)| Entry::Given {
            given: power.value.to_string(),
            depth: power.depth,
            output: self.given_outputs.contains(&index),
        });
        serializer.collect_seq(given.chain(self.steps().iter().copied().map(Entry::Step)))
    }
}

impl<'de> Deserialize<'de> for Chain {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (mut powers, mut steps, mut outputs) = (Vec::new(), Vec::new(), Vec::new());
        for Listed(entry) in Vec::deserialize(deserializer)? {
            match entry {
                Entry::Step(step) => steps.push(step),
                Entry::Given { .. } if !steps.is_empty() => {
                    return Err(D::Error::custom("a given power follows a step"));
                }
                Entry::Given { given, depth, output } => {
                    let power = Given { value: given.parse().map_err(D::Error::custom)?, depth };
                    outputs.extend(output.then(|| power.value.clone()));
                    powers.push(power);
                }
            }
        }
        let chain = Self::from_steps_given(powers, steps).map_err(D::Error::custom)?;
        Ok(chain.with_outputs(&outputs))
    }
}
