//! The options and presets, from which the page makes its fields.

use minchain::{OptionInfo, Task};
use serde_json::{Value, json};

pub(crate) fn catalogue() -> Value {
    let option = |option: &OptionInfo| {
        let name = |task: &Task| format!("{task:?}").to_lowercase();
        json!({
            "name": option.name(),
            "help": option.help,
            "kind": format!("{:?}", option.kind).to_lowercase(),
            "choices": option.choices(),
            "tasks": option.tasks.iter().map(name).collect::<Vec<_>>(),
        })
    };
    let presets = minchain_formats::presets().iter().map(|it| [it.name(), it.description()]);
    let options: Vec<_> = OptionInfo::ALL.iter().map(option).collect();
    json!({ "options": options, "presets": presets.collect::<Vec<_>>() })
}
