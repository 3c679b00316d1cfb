//! Walks all of an engine's tree, to count in another way than the engine does.

use super::Tree;

/// For each level below `prefix`, the pops of stacked elements, and those that the engine only counts.
pub(crate) fn pops_by_level(tree: &impl Tree, mut prefix: Vec<u64>) -> Vec<[u64; 2]> {
    let mut pops = Vec::new();
    descend(tree, &mut prefix, &mut pops);
    pops
}

fn descend(tree: &impl Tree, path: &mut Vec<u64>, pops: &mut Vec<[u64; 2]>) {
    let (mut children, level) = (Vec::new(), path.len());
    pops.resize(pops.len().max(level + 1), [0; 2]);
    pops[level][1] += tree.children(path, &mut children);
    pops[level][0] += children.len() as u64;
    for (value, _) in children.into_iter().filter(|&(_, retained)| retained) {
        path.push(value);
        descend(tree, path, pops);
        path.pop();
    }
}
