//! The external solvers, with the real programs.

mod common;

use std::fs::File;
use std::process::Command;

use minchain_core::{Costs, Limits};
use minchain_ilp::{FileFormat, Formulation, Model, Options, Solver};

fn check_solver(solver: Solver) {
    assert!(solver.is_available());
    common::check_published(solver);
    common::check_agreement(solver, 30);
    common::check_limits(solver);
    let trivial = Model::new(&common::targets("1"), &Options::new()).unwrap();
    assert!(trivial.solve(solver, &Limits::default()).unwrap().is_optimal());
}

/// Runs `program` on both kinds of file as a user would, and looks for `optimum` in its output.
fn check_files(program: &str, arguments: impl Fn(FileFormat) -> &'static str, optimum: &str) {
    let folder = tempfile::tempdir().unwrap();
    for formulation in [Formulation::Paper, Formulation::Strong] {
        // 15 at depth 4 takes three squarings and three multiplications.
        let costs = Costs::new(5.into(), 4.into()).unwrap();
        let options = Options::new().formulation(formulation).costs(costs).max_depth(4);
        let model = Model::new(&common::targets("15"), &options).unwrap();
        for (format, name) in [(FileFormat::Lp, "model.lp"), (FileFormat::Mps, "model.mps")] {
            model.write(format, File::create(folder.path().join(name)).unwrap()).unwrap();
            let mut command = Command::new(program);
            let output = command.current_dir(&folder).args(arguments(format).split(' ')).output();
            let output = String::from_utf8(output.unwrap().stdout).unwrap();
            let words = output.split_whitespace().collect::<Vec<_>>().join(" ");
            assert!(words.contains(optimum), "{output}");
        }
    }
}

#[test]
#[ignore = "needs glpsol"]
fn glpk() {
    check_solver(Solver::Glpk);
    let arguments = |format| match format {
        FileFormat::Lp => "--lp model.lp",
        _ => "--freemps model.mps",
    };
    check_files("glpsol", arguments, "mip = 2.700000000e+01 >= tree is empty");
}

#[test]
#[ignore = "needs cbc"]
fn cbc() {
    check_solver(Solver::Cbc);
    let arguments =
        |format| if format == FileFormat::Lp { "model.lp -solve" } else { "model.mps -solve" };
    check_files("cbc", arguments, "Optimal solution found Objective value: 27.0");
}

#[test]
#[ignore = "needs highs"]
fn highs() {
    check_solver(Solver::Highs);
    let arguments = |format| if format == FileFormat::Lp { "model.lp" } else { "model.mps" };
    check_files("highs", arguments, "Status Optimal Primal bound 27 ");
}

/// Runs itself again with a PATH and a temporary folder of its own.
#[cfg(unix)]
#[test]
#[ignore = "needs sh"]
fn missing_broken_and_stuck_programs_leave_nothing_behind() {
    use std::os::unix::fs::PermissionsExt;
    use std::time::Duration;
    use std::{env, fs};

    if let Some(programs) = env::var_os("MINCHAIN_TEST_PROGRAMS") {
        let model = Model::new(&common::targets("15"), &Options::new()).unwrap();
        let message = |solver| model.solve(solver, &Limits::default()).unwrap_err().to_string();
        assert!(!Solver::Glpk.is_available());
        assert!(message(Solver::Glpk).contains("apt install glpk-utils"));
        assert!(message(Solver::Cbc).contains("out of luck"));
        let limits = Limits::default().with_time_limit(Duration::from_millis(500));
        let solution = model.solve(Solver::Highs, &limits).unwrap();
        assert_eq!(solution.stop(), minchain_core::Stop::TimeLimit);
        let id = fs::read_to_string(std::path::Path::new(&programs).join("id")).unwrap();
        let alive = Command::new("/bin/sh").args(["-c", &format!("kill -0 {id}")]).output();
        assert!(!alive.unwrap().status.success());
        return;
    }
    let (programs, scratch) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let stuck = "echo $$ > \"$MINCHAIN_TEST_PROGRAMS/id\"; exec /bin/sleep 600";
    for (name, script) in [("cbc", "echo out of luck; exit 3"), ("highs", stuck)] {
        let path = programs.path().join(name);
        fs::write(&path, format!("#!/bin/sh\n{script}\n")).unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o755)).unwrap();
    }
    let mut command = Command::new(env::current_exe().unwrap());
    command
        .args(["--ignored", "leave_nothing_behind"])
        .env("MINCHAIN_TEST_PROGRAMS", programs.path());
    let output =
        command.env("PATH", programs.path()).env("TMPDIR", scratch.path()).output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(report.contains("1 passed; 0 failed"), "{report}");
    assert_eq!(fs::read_dir(scratch.path()).unwrap().count(), 0);
}
