//! The time and memory of `minchain table`, whose every run is checked.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::{env, fs};

use anyhow::{Result, ensure};

use super::program::Program;
use crate::report::{Table, hardware, row};
use crate::{guard, published};

/// The published digests reach this far.
const DIGEST_BITS: u32 = 22;

pub(super) fn measure(minchain: &Program) -> Result<String> {
    let cores = hardware::cores();
    let mut table = Table::new(&["Range", "Threads", "Seconds", "Peak MB", "Checkpoint MB"]);
    for bits in [20, 22, 24, 26] {
        // On the build's disk, since the system's temporary folder may be in memory.
        let folder = tempfile::tempdir_in(env::current_exe()?.with_file_name(""))?;
        let range = format!("1..2^{bits}");
        let arguments = ["table", &range, "--quiet", "--format", "bfile", "--checkpoint"];
        let arguments = arguments.map(OsStr::new).into_iter().chain([folder.path().as_os_str()]);
        let run = minchain.run_with(arguments, "", u64::MAX)?;
        let stored: u64 =
            fs::read_dir(&folder)?.flatten().flat_map(|it| it.metadata()).map(|it| it.len()).sum();
        let lengths = run.output.lines().filter_map(|line| {
            let (n, length) = line.split_once(' ')?;
            Some((n.parse().ok()?, length.parse().ok()?))
        });
        match_small_steps(lengths.clone(), bits)?;
        if bits <= DIGEST_BITS {
            guard::match_digest(lengths)?;
        }
        let peak = format!("{:.0}", run.peak_megabytes);
        table.push(row![range, cores, run.seconds, peak, stored.div_ceil(1_000_000)]);
    }
    Ok(table.markdown())
}

/// Compares how many numbers of each width below 2^`bits` need each number of small steps.
fn match_small_steps(lengths: impl Iterator<Item = (u64, u8)>, bits: u32) -> Result<()> {
    let mut counts: HashMap<(u32, u32), u64> = HashMap::new();
    for (n, length) in lengths {
        *counts.entry((n.ilog2(), u32::from(length) - n.ilog2())).or_default() += 1;
    }
    for row in published::read("published/small_step_distribution")? {
        let class: (u32, u32) = (row.get("floor_log2_n")?, row.get("small_steps")?);
        let count = counts.get(&class).copied().unwrap_or(0);
        ensure!(class.0 >= bits || count == row.get::<u64>("count")?, "wrong count for {class:?}");
    }
    Ok(())
}
