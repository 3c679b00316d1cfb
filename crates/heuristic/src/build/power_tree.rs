//! Knuth's power tree, which gives short star chains for the lengths of runs.

pub(crate) struct PowerTree {
    /// Each number's predecessor in its chain; 0 for 1.
    parents: Vec<usize>,
}

impl PowerTree {
    /// The tree of the numbers from 1 to `largest`.
    pub(crate) fn new(largest: usize) -> Self {
        let mut tree = Self { parents: vec![0; largest + 1] };
        let mut queue = std::collections::VecDeque::from([1]);
        while let Some(node) = queue.pop_front() {
            for child in tree.path(node).into_iter().map(|earlier| node + earlier) {
                if tree.parents.get(child) == Some(&0) {
                    tree.parents[child] = node;
                    queue.push_back(child);
                }
            }
        }
        tree
    }

    /// A star chain from 1 to `number`.
    pub(crate) fn path(&self, number: usize) -> Vec<usize> {
        let parent = |&node: &usize| Some(self.parents[node]).filter(|&parent| parent > 0);
        let mut path: Vec<usize> = std::iter::successors(Some(number), parent).collect();
        path.reverse();
        path
    }
}
