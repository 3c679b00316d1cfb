//! The engines. Each file declares a [`Method`]: what it takes, and what it can offer, bound or prove.
//! None of them decides which chain wins.

mod add_mul;
mod classic;
pub(crate) mod congruent;
mod free;
mod given;
mod graph;
mod heuristic;
#[cfg(feature = "ilp")]
pub(crate) mod ilp;
mod lucas;
pub(crate) mod method;
pub(crate) mod papers;
mod priced;
mod sequence;
mod sparse;
mod star;
mod starting_chain;
mod subtraction;
mod thinning;
mod trunk;
mod union;

use self::method::Method;
use crate::Request;

/// Every method, in the order in which each stage of a search asks them.
pub(crate) static METHODS: &[Method] = &[
    graph::LENGTH,
    graph::NAMED,
    subtraction::LENGTH,
    priced::PRICED,
    heuristic::HEURISTIC,
    congruent::PROVING,
    congruent::ONE,
    congruent::SEVERAL,
    trunk::TRUNK,
    union::UNION,
    union::FOR_SEARCH,
    thinning::THINNING,
    sequence::SETS,
    sequence::NAMED,
    given::ONE,
    given::SEVERAL,
    free::ONE,
    free::SEVERAL,
    star::STAR,
    papers::THURBER,
    papers::BAHIG_KOTB,
    classic::CLASSIC,
    add_mul::TUNED,
    add_mul::GSAMC,
    add_mul::M_ARY,
    add_mul::FACTOR,
    lucas::ONE,
    lucas::SEVERAL,
    lucas::CONTINUED_FRACTION,
    lucas::HEURISTIC,
    #[cfg(feature = "ilp")]
    ilp::ILP,
];

/// The methods that take part in `request`.
pub(crate) fn of(request: &Request) -> impl Iterator<Item = &'static Method> + use<> {
    let (name, ops, keys) = (request.engine_name(), request.kind(), request.settings.keys());
    METHODS.iter().filter(move |method| method.takes_part(name, ops, keys))
}
