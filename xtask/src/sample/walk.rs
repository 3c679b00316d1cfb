//! Walks all of an engine's tree, but stacks or counts in another way than the engine does.

use super::{Child, Tree};

/// What a walk has seen so far.
pub(crate) struct Walk {
    /// The walk ends when it pops this element.
    goal: Option<u64>,
    /// Puts the children of a path, which come largest first, in the order of their pops.
    order: fn(&[u64], &mut Vec<Child>),
    /// For each level, the pops of stacked elements, and those that the engine only counts.
    pub(crate) pops: Vec<[u64; 2]>,
    /// The largest stack.
    pub(crate) stack: u64,
}

impl Walk {
    pub(crate) fn new(goal: Option<u64>, order: fn(&[u64], &mut Vec<Child>)) -> Self {
        Self { goal, order, pops: Vec::new(), stack: 0 }
    }

    /// Walks below `prefix`, and says whether it met the goal.
    pub(crate) fn below<T: Tree>(&mut self, tree: &T, mut prefix: Vec<u64>) -> bool {
        self.descend(tree, &mut prefix, T::STACK_BASE)
    }

    fn descend(&mut self, tree: &impl Tree, path: &mut Vec<u64>, waiting: u64) -> bool {
        let (mut children, level) = (Vec::new(), path.len());
        let unstacked = tree.children(path, &mut children);
        (self.order)(path, &mut children);
        let mut waiting = waiting + children.len() as u64;
        self.stack = self.stack.max(waiting);
        self.pops.resize(self.pops.len().max(level + 1), [0; 2]);
        for (value, retained) in children {
            self.pops[level][0] += 1;
            waiting -= 1;
            path.push(value);
            if Some(value) == self.goal || retained && self.descend(tree, path, waiting) {
                return true;
            }
            path.pop();
        }
        self.pops[level][1] += unstacked;
        false
    }
}
