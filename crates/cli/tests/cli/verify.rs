//! `verify` with several targets, a modulus, given powers and other kinds of chain.

use crate::{Run, json, minchain, run};

/// `verify` of the output of `source`.
fn piped(source: &str, flags: &str) -> Run {
    Run::of(minchain(&format!("verify - {flags}")).write_stdin(run(source).stdout))
}

#[track_caller]
fn assert_says(run: &Run, code: i32, part: &str) {
    let output = format!("{}{}", run.stdout, run.stderr);
    assert!(run.code == Some(code) && output.contains(part), "{:?}: {output}", run.code);
}

#[test]
fn repeated_targets_give_a_script_its_outputs_again() {
    let (source, flags) = ("sequence 23 41 67 --format acc", "--target 23 --target 41 --target 67");
    let results = piped(source, &format!("{flags} --format json")).json(0);
    assert_eq!(results[0]["targets"], serde_json::json!(["23", "41", "67"]));
    let code = piped(source, &format!("{flags} --format c"));
    assert_eq!((code.stdout.matches("Exponent: ").count(), &*code.stderr), (3, ""));
    assert_says(
        &piped(source, "--target 23 --target 66000"),
        1,
        "does not contain the target 66000",
    );
}

#[test]
fn a_congruent_exponent_passes_under_a_modulus() {
    let chain = "verify 1 2 4 8 16 32 64 128";
    assert_says(&run(&format!("{chain} --target 62 --modulo 66")), 0, "Proved optimal");
    assert_says(&run(&format!("{chain} --target 61 --modulo 66")), 1, "not 61 modulo 66");
    let both = json(&format!("{chain} --target 62 --target 70 --modulo 66"));
    assert_eq!(both[0]["exponents"], serde_json::json!(["128", "4"]));
}

#[test]
fn a_chain_that_is_not_shortest_is_called_so() {
    let binary = "verify 1 2 4 8 16 17 34 68 136 272 544 1088 1089 2178 2179 4358 4359 8718 8719";
    assert_says(&run(binary), 0, "Not optimal: a shortest chain has 16 steps.");
    let windows = piped("find 2^100-3 --engine binary --format acc", "");
    assert_says(&windows, 0, "Not optimal: another chain has");
}

#[test]
fn the_bound_on_cost_is_that_of_find() {
    let found = "find 2^255-21 --square-cost 0.8 --effort 1 --format json";
    let verified = piped(found, "--square-cost 0.8 --format json").json(0);
    assert_eq!(verified[0]["lower_bound"], 210.4);
}

#[test]
fn each_kind_of_chain_is_held_to_its_own_rules() {
    let given = &json("verify 30 60 61 --given 15@4")[0];
    assert_eq!([&given["length"], &given["lower_bound"], &given["depth"]], [3, 3, 7]);
    assert_says(&run("verify 30 60 61 --given 15@4 --max-depth 6"), 1, "depth 7");
    let free = &json("verify 1 2 3 6 12 15 --square-cost 0 --max-depth 2")[0];
    assert_eq!([&free["cost"], &free["lower_bound"], &free["mul_depth"]], [2, 2, 2]);
    assert_says(&run("verify 1 2 3 5 7 --ops lucas"), 0, "Proved optimal");
    assert_says(
        &run("verify 1 2 4 5 --ops lucas"),
        1,
        "step 3 adds 4 and 1, but their difference 3",
    );
}
