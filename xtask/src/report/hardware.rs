//! Describes the machine and the build that figures were measured on.

use std::env::consts::{ARCH, OS};
use std::{fs, thread};

/// How many threads can run at once.
pub(crate) fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// One line, such as "AMD EPYC, AVX2, 2 cores, 8 GiB, linux x86_64, release build".
pub(crate) fn describe() -> String {
    let processor = field("/proc/cpuinfo", "model name");
    let memory = field("/proc/meminfo", "MemTotal")
        .and_then(|text| text.trim_end_matches(" kB").parse::<f64>().ok())
        .map(|kib| format!("{:.0} GiB", kib / f64::from(1 << 20)));
    let build = if cfg!(debug_assertions) { "dev" } else { "release" };
    let parts = [processor, vectors(), Some(format!("{} cores", cores())), memory];
    let known: Vec<String> = parts.into_iter().flatten().collect();
    format!("{}, {OS} {ARCH}, {build} build", known.join(", "))
}

/// The widest vector instructions that the search can use here.
fn vectors() -> Option<String> {
    let flags = field("/proc/cpuinfo", "flags")?;
    let has = |flag: &str| flags.split(' ').any(|other| other == flag);
    let known = [("avx512f", "AVX-512"), ("avx2", "AVX2")];
    known.into_iter().find(|&(flag, _)| has(flag)).map(|(_, name)| name.into())
}

/// The value of the first line `name: value` in the file at `path`.
fn field(path: &str, name: &str) -> Option<String> {
    let text = fs::read_to_string(path).ok()?;
    let line = text.lines().find(|line| line.starts_with(name))?;
    Some(line.split_once(':')?.1.trim().into())
}
