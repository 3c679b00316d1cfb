//! What the driver asks of Slurm.

use std::ffi::OsString;
use std::thread;
use std::time::Duration;

use minchain_core::Limits;

use super::array::Array;
use super::listing::{self, Listing};
use super::program::run;
use super::trouble::Trouble;
use crate::JobsError;

/// The waits between attempts at a request that the driver cannot put off.
const SHORT_WAITS: [Duration; 3] =
    [Duration::from_millis(250), Duration::from_secs(1), Duration::from_secs(3)];

/// The most tasks that one array may have on `cluster`, or on the local one. It fails if Slurm cannot
/// be reached.
pub(super) fn max_array_tasks(cluster: Option<&str>) -> Result<usize, JobsError> {
    Ok(parse_max_array_tasks(&ask("scontrol", &on_cluster(cluster, ["show", "config"]))?))
}

/// The most tasks that fit whichever of `clusters` gets an array. `sbatch` passes over a cluster that
/// is down, so this fails only if none answers.
pub(super) fn max_array_tasks_among(clusters: &str) -> Result<usize, JobsError> {
    // `scontrol` takes one cluster, and not `all`. Slurm has no `--clusters` without the accounting
    // database, so `sacctmgr` works wherever it is needed here.
    let names = match clusters.split(',').any(|name| name == "all") {
        true => ask("sacctmgr", &on_cluster(None, ["-nP", "list", "clusters", "format=cluster"]))?,
        false => clusters.to_owned(),
    };
    let names = names.split([',', '\n']).map(str::trim).filter(|name| !name.is_empty());
    let tighter = |a: Result<usize, _>, b| match (a, b) {
        (Ok(a), Ok(b)) => Ok(a.min(b)),
        (a, b) => a.or(b),
    };
    let limits = names.map(|name| max_array_tasks(Some(name)));
    limits.reduce(tighter).unwrap_or_else(|| max_array_tasks(None))
}

fn ask(program: &'static str, args: &[OsString]) -> Result<String, JobsError> {
    let may_pass = |error: &JobsError| Trouble::of(&error.to_string(), false) != Trouble::Lasting;
    insist(|| run(program, args.to_vec(), &[], &Limits::default()), may_pass)
}

fn parse_max_array_tasks(config: &str) -> usize {
    let setting = |name: &str| {
        let value = config.split_once(name)?.1.trim_start_matches([' ', '=']);
        value.split(|c: char| !c.is_ascii_digit()).next()?.parse::<usize>().ok()
    };
    let limits = [setting("MaxArraySize"), setting("max_array_tasks")];
    limits.into_iter().flatten().min().unwrap_or(usize::MAX).max(1)
}

/// The clusters that `sbatch` may choose among: where to look for an array if it gives no answer.
pub(super) fn chosen_clusters(user_args: &[OsString]) -> Option<String> {
    let args: Vec<_> = user_args.iter().map(|arg| arg.to_string_lossy()).collect();
    let value = |place: usize| {
        let rest = ["--clusters", "-M"].iter().find_map(|flag| args[place].strip_prefix(flag))?;
        let next = args.get(place + 1).map(|next| &**next);
        if rest.is_empty() { next } else { Some(rest.trim_start_matches('=')) }
    };
    let given = (0..args.len()).rev().find_map(value).map(String::from);
    given.or_else(|| std::env::var("SBATCH_CLUSTERS").ok())
}

/// Submits `array`, and gives the cluster that took it if `sbatch` names one.
pub(super) fn submit(
    array: &Array,
    user_args: &[OsString],
    script: &[u8],
    limits: &Limits,
) -> Result<Option<String>, JobsError> {
    // The last of two options wins: the user may send Slurm's own messages to a file, but may not
    // rename the array. The driver counts and repeats failed tasks itself.
    let first = ["--output=/dev/null", "--nodes=1", "--ntasks=1"].map(OsString::from);
    let (name, indices) =
        (format!("--job-name={}", array.name), format!("--array=0-{}", array.tasks - 1));
    let last = ["--parsable", "--no-requeue", &name, &indices].map(OsString::from);
    let reply = run("sbatch", [&first, user_args, &last].concat(), script, limits)?;
    let reply = reply.lines().last().unwrap_or_default();
    tracing::info!("submitted Slurm job {reply}: {} tasks for {}", array.tasks, array.round.name);
    Ok(reply.split_once(';').map(|(_, cluster)| cluster.trim().to_owned()))
}

/// What has become of the tasks of `array`.
pub(super) fn list(array: &Array, limits: &Limits) -> Result<Listing, JobsError> {
    let name = format!("--name={}", array.name);
    // `squeue` itself filters by name. Without `--me`, the controller sends it every user's jobs.
    let args = ["--noheader", "--me", "--all", "--array", "--states=all", listing::FORMAT, &name];
    Ok(Listing::parse(&run("squeue", on_cluster(array.cluster.as_deref(), args), &[], limits)?))
}

/// Cancels some jobs or tasks of `array`. Any that escape are cancelled with their array.
pub(super) fn cancel_some(array: &Array, ids: &[String], limits: &Limits) {
    let args = ["--quiet"].into_iter().chain(ids.iter().map(String::as_str));
    if !ids.is_empty()
        && let Err(error) = run("scancel", on_cluster(array.cluster.as_deref(), args), &[], limits)
    {
        tracing::debug!("{error}");
    }
}

/// Cancels the array called `name`, and says whether that worked. No result depends on it.
pub(super) fn cancel_array(name: &str, cluster: Option<&str>) -> bool {
    let name = format!("--name={name}");
    let cancel =
        || run("scancel", on_cluster(cluster, ["--quiet", &name]), &[], &Limits::default());
    let warn = |error: &JobsError| {
        tracing::warn!("{error}; tasks may still run, which `scancel {name}` ends");
    };
    insist(cancel, |_| true).inspect_err(warn).is_ok()
}

/// Repeats `request` for a few seconds, while its error `may_pass`.
fn insist(
    request: impl Fn() -> Result<String, JobsError>,
    may_pass: impl Fn(&JobsError) -> bool,
) -> Result<String, JobsError> {
    for wait in SHORT_WAITS {
        match request() {
            Err(error) if may_pass(&error) => tracing::info!("{error}; trying again"),
            settled => return settled,
        }
        thread::sleep(wait);
    }
    request()
}

fn on_cluster<'a>(cluster: Option<&str>, args: impl IntoIterator<Item = &'a str>) -> Vec<OsString> {
    let cluster = cluster.map(|cluster| format!("--clusters={cluster}").into());
    cluster.into_iter().chain(args.into_iter().map(OsString::from)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tighter_array_limit_holds() {
        let size = "MailProg = /bin/mail\nMaxArraySize            = 1001\nMaxJobCount = 10000\n";
        assert_eq!(parse_max_array_tasks(size), 1001);
        let both = format!("{size}SchedulerParameters = defer,max_array_tasks=50,bf_continue\n");
        assert_eq!(parse_max_array_tasks(&both), 50);
    }

    #[test]
    fn the_last_choice_of_clusters_holds() {
        for args in ["--clusters=a,b --hold", "-Mc -M a,b", "--clusters a,b", "-Ma,b"] {
            let args: Vec<OsString> = args.split(' ').map(OsString::from).collect();
            assert_eq!(chosen_clusters(&args).as_deref(), Some("a,b"));
        }
    }
}
