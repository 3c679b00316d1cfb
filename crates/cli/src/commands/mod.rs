//! One module a command.

mod about;
mod all;
mod bounds;
mod count;
mod ecm;
mod find;
mod rows;
mod sequence;
mod summary;
mod table;
mod verify;

use anyhow::Result;

use crate::args::{Command, Invocation};
use crate::exit::Exit;
use crate::input;

pub(crate) fn run(invocation: &Invocation) -> Result<Exit> {
    let options = &invocation.options;
    let request = input::with_start(options.request.clone(), options)?;
    if let Some(path) = &options.write_model {
        return sequence::write_model(invocation, &request, path);
    }
    match invocation.command {
        Command::Find if options.frontier => find::frontiers(invocation, &request),
        Command::Find => find::run(invocation, &request),
        Command::Sequence => sequence::run(invocation, &request),
        Command::All => all::run(invocation, &request),
        Command::Count => count::run(invocation, &request),
        Command::Table => table::run(invocation, &request),
        Command::Bounds => bounds::run(invocation, &request),
        Command::Verify => verify::run(invocation, &request),
        Command::Presets => about::presets(invocation),
        Command::Completions => about::completions(invocation),
        Command::Man => about::man(invocation),
    }
}
