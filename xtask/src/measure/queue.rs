//! Replays measured subtree times through Bahig and Kotb's queue, for any number of threads.

use serde::{Deserialize, Serialize};

/// How a round ends once a subtree holds a chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Rule {
    /// The paper's: no subtree starts after a chain is found, but those that are running go on.
    FirstToFinish,
    /// minchain's: the leftmost chain wins, and the subtrees to its right are cancelled at once.
    Leftmost,
    /// The first chain, wherever it is, cancels all other subtrees at once.
    CancelAll,
}

/// One round on simulated threads, each of which takes the next subtree as soon as it is free.
pub(crate) struct Queue {
    rule: Rule,
    free_at: Vec<f64>,
    first_chain_at: f64,
}

impl Queue {
    pub(crate) fn new(threads: usize, rule: Rule) -> Self {
        Self { rule, free_at: vec![0.0; threads], first_chain_at: f64::INFINITY }
    }

    /// Whether the next subtree bears on the round's time.
    pub(crate) fn is_open(&self) -> bool {
        match self.rule {
            Rule::FirstToFinish | Rule::CancelAll => {
                self.free_at.iter().any(|&free| free < self.first_chain_at)
            }
            Rule::Leftmost => self.first_chain_at.is_infinite(),
        }
    }

    /// Hands the next subtree to the first thread that is free, if the queue is still open.
    pub(crate) fn push(&mut self, seconds: f64, holds_chain: bool) {
        let open = self.is_open();
        if let Some(free) = self.free_at.iter_mut().min_by(|a, b| a.total_cmp(b)).filter(|_| open) {
            *free += seconds;
            if holds_chain {
                self.first_chain_at = self.first_chain_at.min(*free);
            }
        }
    }

    /// When the last thread ends.
    pub(crate) fn seconds(&self) -> f64 {
        let last = self.free_at.iter().copied().fold(0.0, f64::max);
        if self.rule == Rule::CancelAll { last.min(self.first_chain_at) } else { last }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The round's time under the paper's rule and under ours.
    fn replay(threads: usize, subtrees: &[(f64, bool)]) -> [f64; 2] {
        [Rule::FirstToFinish, Rule::Leftmost].map(|rule| {
            let mut queue = Queue::new(threads, rule);
            subtrees.iter().for_each(|&(seconds, holds_chain)| queue.push(seconds, holds_chain));
            queue.seconds()
        })
    }

    #[test]
    fn one_thread_stops_at_the_first_chain() {
        assert_eq!(replay(1, &[(1.0, false), (2.0, true), (50.0, true)]), [3.0, 3.0]);
    }

    #[test]
    fn a_free_thread_takes_the_next_subtree() {
        assert_eq!(replay(2, &[(5.0, false), (1.0, false), (2.0, false), (4.0, false)]), [7.0; 2]);
    }

    #[test]
    fn only_the_papers_rule_waits_for_subtrees_to_the_right() {
        let subtrees = [(3.0, true), (2.0, false), (9.0, false), (70.0, false)];
        assert_eq!(replay(2, &subtrees), [11.0, 3.0]);
        assert_eq!(replay(4, &subtrees), [70.0, 3.0]);
    }

    #[test]
    fn an_early_chain_to_the_right_closes_the_queue_but_ends_no_running_subtree() {
        assert_eq!(replay(2, &[(8.0, true), (1.0, true), (70.0, false)]), [8.0, 8.0]);
        let mut queue = Queue::new(2, Rule::CancelAll);
        [8.0, 1.0].into_iter().for_each(|seconds| queue.push(seconds, true));
        assert_eq!(queue.seconds(), 1.0);
    }
}
