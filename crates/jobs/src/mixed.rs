//! The outcomes of release 0.1.0 that cannot be told apart.
//!
//! Two kinds of round had names that left out what they were for. Within one folder, one search's
//! refutations could then be taken for another's. All other names of that release are whole.

use std::collections::{HashMap, HashSet};
use std::ops::RangeInclusive;

/// Starts the names of the direct search, which left out the targets.
const DIRECT: &str = "sequence-v1-";
/// Start the names of a table's rounds, which hold `-from-FIRST-` but left out the last number.
const TABLE: [&str; 2] = ["sweep-v1-", "singles-v2-"];

/// Which of those names may stand for several rounds of a request. By default, all of them may.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Mixed {
    direct: bool,
    /// The first numbers that tables of different ends share, if the tables are known.
    shared_firsts: Option<Vec<u64>>,
}

impl Default for Mixed {
    fn default() -> Self {
        Self { direct: true, shared_firsts: None }
    }
}

impl Mixed {
    pub(crate) const NOTHING: Self = Self { direct: false, shared_firsts: Some(Vec::new()) };

    pub(crate) fn with_tables(self, ranges: impl IntoIterator<Item = RangeInclusive<u64>>) -> Self {
        let mut ends: HashMap<u64, HashSet<u64>> = HashMap::new();
        for (start, last) in ranges.into_iter().map(RangeInclusive::into_inner) {
            // That release computed a range from 1 if it reached down to half its end.
            ends.entry(if start <= last / 2 { 1 } else { start }).or_default().insert(last);
        }
        let shared = ends.into_iter().filter(|(_, ends)| ends.len() > 1).map(|(first, _)| first);
        let mut shared: Vec<u64> = shared.collect();
        shared.sort_unstable();
        Self { shared_firsts: Some(shared), ..self }
    }

    /// Whether outcomes that are stored under `name` must be ignored.
    pub(crate) fn covers(&self, name: &str) -> bool {
        if !TABLE.iter().any(|start| name.starts_with(start)) {
            return self.direct && name.starts_with(DIRECT);
        }
        let first = || name.split_once("-from-")?.1.split('-').next()?.parse::<u64>().ok();
        match (&self.shared_firsts, first()) {
            (Some(shared), Some(first)) => shared.binary_search(&first).is_ok(),
            _ => true,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Mixed;

    #[test]
    fn only_names_that_two_searches_may_share_are_ignored() {
        let names = [
            "graph-v2.0.0-3005-in-15",
            "sequence-v1-depth-0-weight-18-work-9237757",
            "sweep-v1-310-from-1-in-12-above-700-wave-0",
            "singles-v2-4-from-9000-in-16",
        ];
        let ignored = |mixed: Mixed| names.map(|name| mixed.covers(name));
        assert_eq!(ignored(Mixed::default()), [false, true, true, true]);
        assert_eq!(ignored(Mixed::NOTHING), [false; 4]);
        let tables = Mixed::default().with_tables([1..=1000, 1500..=3000, 9000..=9100]);
        assert_eq!(ignored(tables), [false, true, true, false]);
    }
}
