//! Whether a result is proved, in plain words.

use minchain::{Costs, Solution, Stop};

use crate::words::counted;

/// What a search has shown, among the chains that were allowed to compete.
pub(super) fn of(solution: &Solution) -> String {
    match solution.stop() {
        Stop::Proved => proved(solution),
        stop => format!("Not proved optimal{}. {}", why(stop), bound(solution)),
    }
}

/// What is known of a chain that came from elsewhere, beside a `better` one if that was found.
pub(super) fn of_given(solution: &Solution, better: Option<&Solution>) -> String {
    let Some(better) = better.filter(|better| better.cost() < solution.cost()) else {
        return match solution.is_optimal() {
            true => proved(solution),
            false => format!("Not proved optimal. {}", bound(solution)),
        };
    };
    let (rivals, cost) = (better.rivals(), better.cost());
    match (counts_steps(better), better.is_optimal()) {
        (true, true) => format!("Not optimal: a shortest {rivals} has {}.", counted(cost, "step")),
        (false, true) => format!("Not optimal: a cheapest {rivals} costs {cost}."),
        (true, false) => {
            format!("Not optimal: another chain has {}. {}", counted(cost, "step"), bound(solution))
        }
        (false, false) => format!("Not optimal: another chain costs {cost}. {}", bound(solution)),
    }
}

/// Why a search ended early, as a clause to follow a statement; nothing if it ran its course.
pub(super) fn why(stop: Stop) -> &'static str {
    match stop {
        Stop::TimeLimit => ": the time limit passed",
        Stop::Interrupted => ": the search was interrupted",
        _ => "",
    }
}

fn proved(solution: &Solution) -> String {
    let better = match solution.costs().has_free_squarings() {
        true => "has fewer multiplications",
        false if counts_steps(solution) => "is shorter",
        false => "is cheaper",
    };
    format!("Proved optimal{}: no {} {better}.", trust(solution), solution.rivals())
}

fn bound(solution: &Solution) -> String {
    let (bound, rivals, trust) = (solution.lower_bound(), solution.rivals(), trust(solution));
    match counts_steps(solution) {
        true => {
            format!("Lower bound{trust}: every {rivals} has at least {}.", counted(bound, "step"))
        }
        false => format!("Lower bound{trust}: every {rivals} costs at least {bound}."),
    }
}

fn trust(solution: &Solution) -> &'static str {
    if solution.scope().is_floating_point() { ", by a solver's floating point" } else { "" }
}

fn counts_steps(solution: &Solution) -> bool {
    solution.costs() == Costs::default()
}
