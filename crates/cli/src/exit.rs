//! Exit codes, and the messages that go with the bad ones.

use std::io::{self, Write};

use anstream::stderr;
use clap::builder::Styles;
use minchain::{Error, Stop};
use minchain_formats::{ReadError, WriteError};

/// How a run ended. Of several outcomes, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exit {
    Answered = 0,
    No = 1,
    Failure = 2,
    TimeLimit = 3,
    Interrupted = 130,
}

impl Exit {
    /// The outcome of a search. The time limit is a failing only where a proof was `demanded`.
    pub(crate) fn after(stop: Stop, demanded: bool) -> Self {
        match stop {
            Stop::Interrupted => Self::Interrupted,
            Stop::TimeLimit if demanded => Self::TimeLimit,
            _ => Self::Answered,
        }
    }

    pub(crate) fn of(error: &anyhow::Error) -> Self {
        let is_no = error.is::<AnswerIsNo>()
            || error.downcast_ref().is_some_and(Error::is_infeasible)
            || error.downcast_ref().is_some_and(ReadError::is_invalid_chain);
        let pipe_closed = error.downcast_ref().is_some_and(WriteError::is_broken_pipe)
            || error.downcast_ref().map(io::Error::kind) == Some(io::ErrorKind::BrokenPipe);
        match (pipe_closed, is_no) {
            (true, _) => Self::Answered,
            (_, true) => Self::No,
            _ if error.is::<OutOfTime>() => Self::TimeLimit,
            _ => Self::Failure,
        }
    }
}

/// An error that answers the question, and so exits with 1.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct AnswerIsNo(pub(crate) String);

/// The time limit passed before any search began.
#[derive(Debug, thiserror::Error)]
#[error("the time limit passed while the input was read")]
pub(crate) struct OutOfTime;

/// Explains `error` on standard error. If even that fails, the exit code is all that is left.
pub(crate) fn report(error: &anyhow::Error) -> Exit {
    if let Some(usage) = error.downcast_ref::<clap::Error>() {
        usage.print().ok();
        return if usage.use_stderr() { Exit::Failure } else { Exit::Answered };
    }
    let exit = Exit::of(error);
    if exit != Exit::Answered {
        complain(&message(error));
    }
    exit
}

pub(crate) fn complain(message: &str) {
    let style = *Styles::default().get_error();
    writeln!(stderr(), "{style}error:{style:#} {message}").ok();
}

/// The causes in turn, in the words of the command line.
fn message(error: &anyhow::Error) -> String {
    let mut message = String::new();
    for cause in error.chain() {
        let text = cause.downcast_ref().map_or_else(|| cause.to_string(), Error::in_flags);
        // Some errors quote their source, and some leave that to the caller.
        if message.is_empty() {
            message = text;
        } else if !message.contains(&text) {
            message = format!("{message}: {text}");
        }
    }
    message
}
