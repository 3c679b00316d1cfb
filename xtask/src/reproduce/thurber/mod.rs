//! Thurber's Figure 3.1, his Tables 1 to 4, and the findings of his section 10.

pub(super) mod findings;
pub(super) mod pops;
mod searches;
mod sequences;
mod vbest;

use anyhow::Result;

use super::checks::same;
use super::{Args, Verdicts};
use crate::report::{Page, tree_svg};
use crate::sample::{ChainTree, Tree};

pub(super) const TITLE: &str =
    "Thurber 1999: Efficient generation of minimal length addition chains";

pub(super) fn write(args: &Args, page: &mut Page, verdicts: &mut Verdicts) -> Result<()> {
    search_tree(page)?;
    pops::write(args, page, verdicts)?;
    findings::write(args, page, verdicts)
}

/// Figure 3.1, from the children that the search itself makes.
fn search_tree(page: &mut Page) -> Result<()> {
    const LEVELS: usize = 4;
    // Neither this target nor its length cuts anything off the first levels.
    let tree = ChainTree::new(&searches::search("no bds", 127)?, 127, 10)?;
    let extend = |path: &Vec<u64>| {
        let mut children = Vec::new();
        tree.children(path, &mut children);
        Vec::from_iter(children.into_iter().map(|(child, _)| [&path[..], &[child]].concat()))
    };
    let paths = (0..LEVELS).fold(vec![vec![1]], |paths, _| paths.iter().flat_map(extend).collect());
    same("number of paths to level 4", paths.len(), 25)?;
    page.heading("Figure 3.1: the search tree");
    page.text(
        "The tree down to level 4, with no bounds. The search goes from left to right, and there are \
         25 paths, as section 5 says.",
    );
    page.picture("figure-3-1", "The search tree", tree_svg(&paths)?);
    Ok(())
}
