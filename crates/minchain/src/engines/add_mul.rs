//! Addition-multiplication chains: the tuned search, and Bahig and Mahran's three methods.

use minchain_amc::{self as amc, Gsamc};
use minchain_core::{BigUint, Ops, Solution};

use super::method::{ALWAYS, Job, Method};
use crate::request::options::{Key, Keys};
use crate::request::{sizes, word};
use crate::{BoundingValues, Bounds, Engine, Error, Request};

const ADD_MUL: Method =
    Method { kinds: &[Ops::AddMul], takes: Keys::of(&[Key::Star]), ..Method::NONE };

pub(super) const TUNED: Method = Method {
    names: &[Engine::Auto],
    has_rounds: true,
    proves: |_, _| Some(sizes::PROVED_ADD_MUL_BITS),
    guess: Some(|job, _| hear(job, tuned(job.request()).quick(job.target(), job.limits()))),
    prove: Some(|job| hear(job, tuned(job.request()).find(word(job.target())?, job.limits()))),
    all: Some(|request, n, limits, visit| Ok(tuned(request).all(n, limits, visit)?)),
    count: Some(|request, n, limits| Ok(tuned(request).count(n, limits)?)),
    table: Some(|request, range, limits| Ok(tuned(request).lengths(range, limits)?)),
    bounds: Some(bounds),
    bounding_sequences: Some(|target, length| {
        let (name, values) = ("roots".into(), Ok(amc::bounding_sequence(target, length)?));
        let (proved, default_vertical, default_slant) = (true, true, false);
        Ok(vec![BoundingValues { name, values, proved, default_vertical, default_slant }])
    }),
    ..ADD_MUL
};

pub(super) const GSAMC: Method = Method {
    names: &[Engine::Gsamc],
    proves: |_, _| Some(ALWAYS),
    prove: Some(|job| hear(job, gsamc(job.request()).find(word(job.target())?, job.limits()))),
    all: Some(|request, n, limits, visit| Ok(gsamc(request).all(n, limits, visit)?)),
    count: Some(|request, n, limits| Ok(gsamc(request).count(n, limits)?)),
    ..ADD_MUL
};

pub(super) const M_ARY: Method = Method {
    names: &[Engine::MAry],
    guess: Some(|job, _| hear(job, amc::m_ary(job.target()))),
    ..ADD_MUL
};

pub(super) const FACTOR: Method = Method {
    names: &[Engine::Factor],
    takes: Keys::NONE,
    guess: Some(|job, _| hear(job, amc::factor(job.target()))),
    ..ADD_MUL
};

fn tuned(request: &Request) -> amc::Engine {
    amc::Engine::new().star_only(request.settings.star)
}

fn gsamc(request: &Request) -> Gsamc {
    Gsamc::new().star_only(request.settings.star)
}

fn hear(job: &mut Job, found: Result<Solution, amc::AmcError>) -> Result<(), Error> {
    job.hear_shortest(&found?);
    Ok(())
}

fn bounds(_: &Request, target: &BigUint) -> Result<Bounds, Error> {
    let length = |solution: Solution| solution.chain().length() as u64;
    Ok(Bounds {
        lower_bounds: vec![("log_log", amc::lower_bound(target) as u64)],
        upper_bounds: vec![
            ("m_ary", length(amc::m_ary(target)?)),
            ("factor", length(amc::factor(target)?)),
        ],
    })
}
