//! Whether a result is proved, in plain words.

use minchain::{Costs, Solution, Stop};

use crate::words::counted;

/// What a search has shown, among the chains that were allowed to compete.
pub(super) fn of(solution: &Solution, star: bool, max_depth: Option<usize>) -> String {
    let rivals = rivals(solution, star, max_depth);
    match solution.stop() {
        Stop::Proved => format!("Proved optimal: no {rivals} is {}.", better(solution)),
        stop => format!("Not proved optimal{}. {}", why(stop), bound(solution, &rivals)),
    }
}

/// What is known of a chain that came from elsewhere.
pub(super) fn of_given(solution: &Solution) -> String {
    if solution.is_optimal() {
        of(solution, false, None)
    } else {
        format!("Not proved optimal. {}", bound(solution, &rivals(solution, false, None)))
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

fn rivals(solution: &Solution, star: bool, max_depth: Option<usize>) -> String {
    format!(
        "{}chain{}{}",
        if star { "star " } else { "" },
        max_depth.map(|depth| format!(" of depth at most {depth}")).unwrap_or_default(),
        if solution.modulus().is_some() { " for a congruent exponent" } else { "" },
    )
}

fn better(solution: &Solution) -> &'static str {
    if solution.costs() == Costs::default() { "shorter" } else { "cheaper" }
}

fn bound(solution: &Solution, rivals: &str) -> String {
    let bound = solution.lower_bound();
    if solution.costs() == Costs::default() {
        format!("Lower bound: every {rivals} has at least {}.", counted(bound, "step"))
    } else {
        format!("Lower bound: every {rivals} costs at least {bound}.")
    }
}
