//! Thurber's search, and Bahig and Kotb's.

use minchain_bounds::Role;
use minchain_core::BigUint;
use minchain_search::papers::{BahigKotb, Bound, Thurber};

use super::method::{ALWAYS, Job, Method};
use crate::request::options::{Key, Keys};
use crate::request::word;
use crate::{BoundingSequence, Engine, Error, Request, Setting};

pub(super) const THURBER: Method = Method {
    names: &[Engine::Thurber],
    takes: Keys::of(&[Key::Star, Key::Vertical, Key::Slant]),
    proves: |_, _| Some(ALWAYS),
    prove: Some(|job| {
        job.hear_shortest(&thurber(job.request()).find(word(job.target())?, job.limits())?);
        Ok(())
    }),
    all: Some(|request, n, limits, visit| Ok(thurber(request).all(n, limits, visit)?)),
    count: Some(|request, n, limits| Ok(thurber(request).count(n, limits)?)),
    ..Method::NONE
};

pub(super) const BAHIG_KOTB: Method = Method {
    names: &[Engine::BahigKotb],
    takes: THURBER.takes.and(&[Key::Alpha]),
    has_rounds: true,
    proves: |_, _| Some(ALWAYS),
    prove: Some(bahig_kotb),
    ..Method::NONE
};

fn thurber(request: &Request) -> Thurber {
    let bound = |choice: Option<BoundingSequence>| {
        choice
            .map_or(Bound::Tightest, |choice| choice.sequence().map_or(Bound::Off, Bound::Sequence))
    };
    Thurber::new()
        .with_vertical(bound(request.settings.vertical))
        .with_slant(bound(request.settings.slant))
        .with_star(request.settings.star)
}

fn bahig_kotb(job: &mut Job) -> Result<(), Error> {
    let search = BahigKotb::new(thurber(job.request()));
    let search = job.request().settings.alpha.into_iter().fold(search, BahigKotb::with_alpha);
    job.hear_shortest(&search.find(word(job.target())?, job.limits())?);
    Ok(())
}

/// Refuses a proof that would rest on the one bounding sequence that is a conjecture.
pub(crate) fn check_provable(request: &Request) -> Result<(), Error> {
    if [request.settings.vertical, request.settings.slant].contains(&Some(BoundingSequence::E)) {
        let reason = "sequence E is not proved, so a search that prunes with it proves nothing";
        return Err(Error::Unsupported { setting: Setting::Exact, reason: reason.into() });
    }
    Ok(())
}

/// Checks that the bounding sequences that were chosen hold for `target`.
pub(crate) fn check_sequences(request: &Request, target: &BigUint) -> Result<(), Error> {
    let settings = &request.settings;
    for (choice, role) in [(settings.vertical, Role::Vertical), (settings.slant, Role::Slant)] {
        if let Some(sequence) = choice.and_then(BoundingSequence::sequence) {
            sequence.check(target, role)?;
        }
    }
    Ok(())
}
