//! Compiles and runs the generated code, and compares it with modular exponentiation.

use std::collections::HashSet;
use std::fs;

use minchain_core::{BigUint, Chain, Costs, Op, Ops, Solution, Step, Stop};
use minchain_formats::{Format, Writer, parse_target};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::support::{
    any_chain, assert_says, code, listed, names, run, seeded, text, unproved, windowed,
};

/// A prime whose products fit in 64 bits, and the base of the powers.
const P: u64 = 4_294_967_291;
const X: u64 = 123_456_789;

/// One generated function, called `name`.
struct Case {
    name: String,
    code: String,
    outputs: Option<usize>,
    /// The operations to pass to it, each after a comma.
    operations: String,
    /// The index of its style of names.
    style: usize,
}

fn solutions() -> Vec<Solution> {
    let mut solutions = vec![
        listed(&[1], Ops::Add, &[]),
        listed(&[1, 2], Ops::Add, &[]),
        listed(&[1, 2, 4, 8], Ops::Add, &[]),
        listed(&[1, 2, 4, 8, 7], Ops::AddSub, &[]),
        listed(&[1, 2, 3], Ops::AddSub, &[]),
        listed(&[1, 2, 4, 8, 16, 15, 30, 31], Ops::AddSub, &[31, 1, 4, 15, 4, 1]),
        listed(&Vec::from_iter(1..=20), Ops::Add, &Vec::from_iter(1..=20)),
        windowed(&parse_target("goldilocks_field_inv").unwrap()),
    ];
    let mut runner = TestRunner::deterministic();
    for _ in 0..8 {
        let chain = any_chain().new_tree(&mut runner).unwrap().current();
        let targets = chain.values().iter().rev().step_by(17).cloned().collect();
        solutions.push(
            Solution::new(targets, Ops::Add, chain, Costs::default(), 0, Stop::Effort).unwrap(),
        );
    }
    solutions
}

/// The functions to run, in each of the `styles` of names, and the lines that they must print.
fn cases(format: Format, styles: &[&str]) -> (Vec<Case>, String) {
    let (mut cases, mut expected) = (Vec::new(), String::new());
    for solution in solutions() {
        for (style, named) in styles.iter().enumerate() {
            let divides = solution.chain().check_ops(Ops::Add).is_err();
            let operations = [
                (!named.contains("mul="), ", mul"),
                (!named.contains("square="), ", square"),
                (!named.contains("div=") && divides, ", quotient"),
            ];
            // The length decides where rustfmt breaks the signature.
            let name = format!("Power{}{}", cases.len(), "x".repeat(cases.len() % 23));
            cases.push(Case {
                code: code(format, &solution, &name, named),
                name,
                outputs: Some(solution.targets().len()).filter(|&count| count > 1),
                operations: operations.iter().filter(|pair| pair.0).map(|pair| pair.1).collect(),
                style,
            });
            let power = |n| format!("{}\n", BigUint::from(X).modpow(n, &P.into()));
            expected.extend(solution.targets().iter().map(power));
        }
    }
    (cases, expected)
}

/// Writes each function to its own file, and a main file from `frame` and the `call`s. Then runs
/// `commands`, none of which may warn. The last prints the powers.
fn check(
    (format, extension, frame): (Format, &str, &str),
    styles: &[&str],
    call: fn(&Case) -> String,
    commands: &[&str],
) {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, content: &str| {
        fs::write(folder.path().join(name).with_extension(extension), content).unwrap()
    };
    let (cases, expected) = cases(format, styles);
    cases.iter().for_each(|case| write(&case.name, &case.code));
    let calls: String = cases.iter().map(call).collect();
    let functions: String = cases.iter().map(|case| case.code.as_str()).collect();
    let main = frame.replace("FUNCTIONS", &functions).replace("CALLS", &calls);
    let main = main.replace("PRIME", &P.to_string());
    write("main", &main.replace("BASE", &X.to_string()));
    let outputs: Vec<String> = commands.iter().map(|command| run(command, folder.path())).collect();
    assert_eq!(outputs.concat(), expected);
}

fn check_rust(commands: &[&str]) {
    let styles = [
        "",
        "element=Element",
        "element=Element, mul=times, square=squared, square_n=Element::square_n",
        "element=Element, mul=mul(), square=crate::square, square_n=square_n, div=quotient()",
        "element=Copied, mul=*, square=*, div=/",
    ];
    let call = |Case { name, outputs, operations, style, .. }: &Case| {
        let element = if *style == 4 { "Copied" } else { "Element" };
        let value = format!("{name}(&{element}(BASE){operations})");
        let values = if outputs.is_some() { value } else { format!("[{value}]") };
        format!("show({values}.map(|value| value.0));\n")
    };
    check((Format::Rust, "rs", include_str!("../drivers/main.rs.in")), &styles, call, commands);
}

#[test]
fn rust() {
    check_rust(&["rustc --edition 2024 -D warnings main.rs", "./main"]);
}

#[test]
#[ignore = "needs rustfmt and clippy"]
fn rust_is_tidy() {
    check_rust(&[
        "rustfmt --check Power*.rs",
        "clippy-driver --edition 2024 -D warnings main.rs",
        "./main",
    ]);
}

const GCC: &str = "gcc -std=c99 -Wall -Wextra -pedantic -Wshadow -Werror";

fn check_c(flags: &str) {
    let styles = [
        "",
        "element=array",
        "element=struct record",
        "element=array, mul=array_mul, square=array_square, square_n=array_square_n, div=array_div",
        "element=array[], mul=array_mul, square=array_square, div=array_div",
        "element=record, mul=record_mul, square=record_square, square_n=record_square_n",
        "element=record*, mul=record_mul, square=record_square",
        "element=array, mul=whole_mul, square=whole_square, div=whole_quotient",
    ];
    let call = |Case { name, outputs, operations, style, .. }: &Case| {
        let (list, arguments) = match (style, outputs) {
            (1, _) => (
                "arrays",
                format!("arrays, (const array *)arrays{}", operations.replace(", ", ", whole_")),
            ),
            (4, Some(_)) => ("arrays", "arrays, arrays[0]".to_owned()),
            (3 | 4 | 7, _) => ("arrays", "arrays[0], arrays[0]".to_owned()),
            _ => ("records", format!("records, records{}", operations.replace(", ", ", record_"))),
        };
        format!("RUN({list}, {}, {name}({arguments}))\n", outputs.unwrap_or(1))
    };
    let commands = [&format!("{GCC} {flags} main.c -o main"), "./main"];
    check((Format::C, "c", include_str!("../drivers/main.c.in")), &styles, call, &commands);
}

#[test]
fn c() {
    check_c("");
}

#[test]
#[ignore = "needs AddressSanitizer"]
fn c_under_a_sanitizer() {
    check_c("-fsanitize=address");
}

#[test]
fn generic_c_warns_without_its_element_type() {
    let folder = tempfile::tempdir().unwrap();
    let cube = code(Format::C, &listed(&[1, 2, 3], Ops::Add, &[]), "power", "");
    fs::write(folder.path().join("power.c"), cube).unwrap();
    assert_says(run("gcc -fsyntax-only power.c 2>&1", folder.path()), "Define MINCHAIN_ELEMENT");
    run(&format!("{GCC} -DMINCHAIN_ELEMENT=uint64_t -fsyntax-only power.c"), folder.path());
}

#[test]
#[ignore = "needs go"]
fn go() {
    let styles = [
        "package=main",
        "package=main, element=Element, mul=Mul, square=Square, square_n=SquareN, div=Div",
        "package=main, element=Element, mul=mulInto(), square=.Square",
    ];
    let call = |Case { name, outputs, operations, style, .. }: &Case| {
        let operations = operations.replace("quotient", ["quotient", "", "divInto"][*style]);
        // The input shares its place with the first output.
        match (style, outputs) {
            (0, None) => format!("show({name}(uint64(BASE){operations}))\n"),
            (0, Some(_)) => format!("show({name}(uint64(BASE){operations})...)\n"),
            (_, None) => format!("{{ z := Element(BASE); show(*{name}(&z, &z{operations})) }}\n"),
            (_, Some(count)) => format!(
                "{{ z := [{count}]Element{{BASE}}; show({name}(&z, &z[0]{operations})[:]...) }}\n"
            ),
        }
    };
    let commands = ["gofmt -l Power*.go", "go vet *.go", "go run *.go"];
    check((Format::Go, "go", include_str!("../drivers/main.go.in")), &styles, call, &commands);
}

#[test]
fn python() {
    let styles = [
        "",
        "mul=mul, square=square, square_n=square_n, div=quotient",
        "element=Element, mul=*, square=.square, div=/",
    ];
    let call = |Case { name, outputs, operations, style, .. }: &Case| {
        let unpack = if outputs.is_some() { "*" } else { "" };
        let x = if *style == 2 { "Element(BASE)" } else { "BASE" };
        format!("print({unpack}{name}({x}{operations}), sep='\\n')\n")
    };
    let commands = ["python3 -W error main.py"];
    check((Format::Python, "py", include_str!("../drivers/main.py.in")), &styles, call, &commands);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_chain_counts_the_temporaries_of_its_code(chain in any_chain()) {
        let solution = unproved(chain.clone(), Ops::Add, &[]);
        for format in [Format::Rust, Format::C, Format::Go, Format::Python] {
            for named in ["", "element=Fe, mul=mul, square=square, square_n=square_n"] {
                let code = code(format, &solution, "power", named);
                let is_temporary = |word: &&str| word.strip_prefix('t').is_some_and(|rest| rest.parse::<u8>().is_ok());
                let words = code.split(|c: char| !c.is_alphanumeric());
                let temporaries: HashSet<_> = words.filter(is_temporary).collect();
                prop_assert_eq!(temporaries.len(), chain.temporaries());
            }
        }
    }
}

#[test]
fn a_run_of_squarings_is_one_call() {
    let solution = listed(&[1, 2, 3, 6, 12, 24, 48, 96, 99], Ops::Add, &[]);
    let code = code(Format::C, &solution, "power", "element=fe[], mul=m, square=s, square_n=sn");
    assert_says(
        code,
        "(fe out, const fe x)\n{\n    fe t0, t1;\n    s(t0, x);\n    m(t0, t0, x);\n    sn(t1, t0, 5);\n",
    );
}

#[test]
fn runs_are_loops_and_temporaries_are_reused() {
    let expected = "\
# Generated by minchain.
# Exponent: 99
# Operations: 6 squarings, 2 multiplications; 2 temporaries


def power(x, mul, square):
    \"\"\"Raises x to the exponent above.\"\"\"
    t0 = square(x)
    t0 = mul(t0, x)
    t1 = square(t0)
    for _ in range(4):
        t1 = square(t1)
    t1 = mul(t1, t0)
    return t1
";
    let solution = listed(&[1, 2, 3, 6, 12, 24, 48, 96, 99], Ops::Add, &[]);
    assert_eq!(text(Format::Python, |writer| writer.solution(&solution, None)), expected);
}

#[test]
fn steps_are_reordered_to_save_temporaries() {
    // Ten digits are made first, and so are all alive at once, though each is needed only in turn.
    let mut steps: Vec<Step> = (0..10).map(|last| Step::new(Op::Add, last, 0)).collect();
    for digit in 1..=10 {
        let sum = if digit == 1 { 0 } else { steps.len() };
        steps.push(Step::new(Op::Add, sum, sum));
        steps.push(Step::new(Op::Add, steps.len(), digit));
    }
    let solution = unproved(Chain::from_steps(steps).unwrap(), Ops::Add, &[]);
    assert_says(text(Format::Python, |writer| writer.solution(&solution, None)), "; 2 temporaries");
}

#[test]
fn names_that_would_not_compile_are_refused() {
    for (format, name) in [
        (Format::Rust, "fn"),
        (Format::Rust, "_"),
        (Format::C, "pow"),
        (Format::C, "size_t"),
        (Format::Go, "init"),
        (Format::Python, "range"),
        (Format::Python, "f(): pass\ndef g"),
        (Format::Python, "2x"),
        (Format::Python, ""),
        (Format::Json, "power"),
    ] {
        assert!(Writer::new(Vec::new(), format).function_name(name).is_err(), "{name}");
    }
}

#[test]
fn a_librarys_names_are_checked() {
    let check = |format, named| Writer::new(Vec::new(), format).code_names(names(named)).map(drop);
    for (format, named, part) in [
        (Format::C, "mul=f(); g", "cannot name the multiplication"),
        (Format::C, "element=int x; int", "cannot name the element type"),
        (Format::C, "element=", "cannot name the element type"),
        (Format::C, "square=while", "keyword"),
        (Format::C, "mul=*", "called by name"),
        (Format::C, "mul=t3", "has a variable `t3`"),
        (Format::C, "element=out", "has a variable `out`"),
        (Format::C, "square_n=square", "has a variable `square`"),
        (Format::C, "mul=power", "has that name"),
        (Format::C, "package=field", "only go"),
        (Format::Rust, "mul=mul, square=square", "element type too"),
        (Format::Rust, "element=Fp<4>", "with `type`"),
        (Format::Rust, "element=Fe, mul=a::crate::b", "keyword"),
        (Format::Rust, "element=Fe, square_n=*", "operator"),
        (Format::Go, "element=*Element", "without its `*`"),
        (Format::Go, "element=a/\"b/c.Element", "import path"),
        (Format::Go, "package=go", "keyword"),
        (Format::Python, "element=a\"b", "ASCII letters"),
        (Format::Json, "mul=mul", "has no function"),
    ] {
        assert_says(check(format, named).unwrap_err(), part);
    }
    check(Format::C, "element=unsigned __int128, mul=FE_MUL, square=_fe_sqr").unwrap();
    check(Format::C, "element=fe_t, mul=mul").unwrap();
    let writer = Writer::new(Vec::new(), Format::C).code_names(names("mul=fe_mul")).unwrap();
    assert!(writer.function_name("fe_mul").is_err());
    let versioned =
        code(Format::Go, &listed(&[1], Ops::Add, &[]), "power", "element=example.org/fp/v2.Elt");
    assert_says(versioned, "import field \"example.org/fp/v2\"");
}
