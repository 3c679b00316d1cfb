//! Requests for which the searches' bounds do not hold.

use minchain_core::{Chain, ChainBuilder, Costs, Given, Limits, Ops};
use minchain_search::{SearchError, all, graph, priced, subtraction};

/// What each search that takes a known chain says of `known`.
fn errors(known: &Chain) -> [Option<SearchError>; 5] {
    let (graph, limits) = (graph::Solver::new(), &Limits::default());
    let (n, known) = (known.target().try_into().unwrap(), || known.clone());
    [
        graph.solve(n, Some(known()), limits).err(),
        graph.shorten(known(), None, limits).err(),
        all::Solver::new().find(n, Some(known()), limits).err(),
        priced::solve(&graph, n, &priced::Options::new().known(known()), limits).err(),
        subtraction::solve(n, Some(known()), limits).err(),
    ]
}

#[test]
fn a_chain_from_given_powers_is_no_start() {
    let mut builder = ChainBuilder::with_given(&[Given::new(191u8, 0)]);
    let given = builder.find(&191u8.into()).unwrap();
    let doubled = builder.add(given, given);
    let errors = errors(&builder.finish(&[doubled]).unwrap());
    assert_eq!(errors, [const { Some(SearchError::GivenPowers) }; 5]);
}

#[test]
fn a_chain_with_differences_is_no_start() {
    let lucas = Chain::from_values([1u64, 2, 3, 5], Ops::Lucas).unwrap();
    assert_eq!(errors(&lucas), [const { Some(SearchError::WrongKnownChain { target: 5 }) }; 5]);
}

#[test]
fn free_squarings_are_refused() {
    let free = priced::Options::new().costs(Costs::new(1.into(), 0.into()).unwrap());
    let solved = priced::solve(&graph::Solver::new(), 254, &free, &Limits::default());
    assert_eq!(solved.err(), Some(SearchError::FreeSquarings));
}
