//! Reads the published figures.

/// The rows of a file in `tests/published`, each up to its first cell that is not a number. Those
/// files are links to the workspace's datasets, which `cargo package` copies.
pub(crate) fn published(name: &str) -> Vec<Vec<u64>> {
    let path = format!("{}/tests/published/{name}", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(path).unwrap();
    let row = |line: &str| line.split(',').map_while(|cell| cell.parse().ok()).collect();
    text.lines().skip(1).map(row).collect()
}

/// Runs `work` on a pool of `threads` threads.
pub(crate) fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}
