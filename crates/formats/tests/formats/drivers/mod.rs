//! Compiles and runs the generated code, and compares it with powers and with Lucas sequences.

pub(crate) mod cases;

use std::fs;

use minchain_core::Ops;
use minchain_formats::Format;

use crate::support::{assert_says, code, listed, run};
use cases::{Call, Case, P, X, cases};

/// Writes each case to its own file, and a main file from `frame` and the `call`s. Then runs
/// `commands`, none of which may warn. The last prints the powers.
fn check(
    (extension, frame): (&str, &str),
    cases: &[Case],
    call: fn(&Call) -> String,
    commands: &[&str],
) {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, content: &str| {
        fs::write(folder.path().join(name).with_extension(extension), content).unwrap()
    };
    cases.iter().for_each(|case| write(&case.name, &case.code));
    let calls = || cases.iter().flat_map(|case| &case.calls);
    let functions: String = cases.iter().map(|case| case.code.as_str()).collect();
    let main = frame.replace("FUNCTIONS", &functions);
    let main = main.replace("CALLS", &calls().map(call).collect::<String>());
    write("main", &main.replace("PRIME", &P.to_string()).replace("BASE", &X.to_string()));
    let outputs: Vec<String> = commands.iter().map(|command| run(command, folder.path())).collect();
    let expected = calls().flat_map(|call| &call.expected).map(|value| format!("{value}\n"));
    assert_eq!(outputs.concat(), expected.collect::<String>());
}

/// What follows x in a call: the given powers, by their index and value, and then the operations.
fn after_x(
    call: &Call,
    given: impl Fn(usize, u64) -> String,
    operation: impl Fn(&str) -> String,
) -> String {
    let powers = call.given.iter().enumerate().map(|(index, &value)| given(index, value));
    let arguments = powers.chain(call.operations.iter().map(|name| operation(name)));
    arguments.map(|argument| format!(", {argument}")).collect()
}

fn check_rust(commands: &[&str]) {
    let styles = [
        ("", "Element"),
        ("element=Element, modifiers=", "Element"),
        ("element=Element, mul=times, square=squared, square_n=Element::square_n", "Element"),
        (
            "element=Element, mul=mul(), square=crate::square, square_n=square_n, div=quotient()",
            "Element",
        ),
        ("element=Element, square_n_mul=square_n_mul, modifiers=pub unsafe", "Element"),
        ("element=Copied, mul=*, square=*, div=/", "Copied"),
        (
            "element=Copied, mul=times, square=squared, div=over, modifiers=pub(crate) const",
            "Copied",
        ),
    ];
    let lucas = [("", "Element"), ("element=Element, mul=plus, square=square_v()", "Element")];
    let call = |call: &Call| {
        let Call { name, passing, .. } = call;
        let rest = after_x(call, |_, value| format!("&{passing}({value})"), str::to_owned);
        let value = format!("{name}(&{passing}(BASE){rest})");
        let values = if call.outputs.is_some() { value } else { format!("[{value}]") };
        format!("#[allow(unused_unsafe)]\nshow(unsafe {{ {values} }}.map(|value| value.0));\n")
    };
    let frame = ("rs", include_str!("../../drivers/main.rs.in"));
    check(frame, &cases(Format::Rust, &styles, &lucas), call, commands);
}

#[test]
fn rust() {
    check_rust(&["rustc --edition 2024 -D warnings main.rs", "./main"]);
}

#[test]
#[ignore = "needs sh, rustfmt and clippy"]
fn rust_is_tidy() {
    check_rust(&[
        "rustfmt --check Power*.rs",
        "clippy-driver --edition 2024 -D warnings main.rs",
        "./main",
    ]);
}

pub(crate) const GCC: &str = "gcc -Wall -Wextra -pedantic -Wshadow -Werror";

fn check_c(flags: &str) {
    let styles = [
        ("", "record"),
        ("element=array", "whole"),
        ("element=struct record, modifiers=static", "record"),
        (
            "element=array, mul=array_mul, square=array_square, square_n=array_square_n, div=array_div",
            "array",
        ),
        ("element=array[], mul=array_mul, square=array_square, div=array_div", "arrays"),
        ("element=array[], square_n_mul=array_square_n_mul, div=array_div", "arrays"),
        (
            "element=record, mul=record_mul, square=record_square, square_n=record_square_n",
            "record",
        ),
        (
            "element=record*, mul=record_mul, square=record_square, modifiers=static __inline",
            "record",
        ),
        ("element=array, mul=whole_mul, square=whole_square, div=whole_quotient", "array"),
    ];
    let lucas =
        [("", "record"), ("element=array[], mul=array_mul_v, square=array_square_v", "arrays")];
    let call = |call: &Call| {
        let list = if call.passing == "record" { "records" } else { "arrays" };
        let input = |index: usize| match call.passing {
            "record" => format!("records + {index}"),
            "whole" => format!("(const array *)arrays + {index}"),
            _ => format!("arrays[{index}]"),
        };
        let out = match (call.passing, call.outputs) {
            ("array", _) | ("arrays", None) => "arrays[0]",
            _ => list,
        };
        let family = call.passing.trim_end_matches('s');
        let rest = after_x(call, |index, _| input(20 + index), |name| format!("{family}_{name}"));
        let given =
            (20..).zip(&call.given).map(|(at, value)| format!("VALUE_{list}({at}) = {value}u;"));
        format!(
            "{} overwrites_divisor = {}; RUN({list}, {}, {}({out}, {}{rest}))\n",
            given.collect::<String>(),
            u8::from(call.overwrites_divisor),
            call.outputs.unwrap_or(1),
            call.name,
            input(0),
        )
    };
    let commands = [&format!("{GCC} {flags} main.c -o main"), "./main"];
    let frame = ("c", include_str!("../../drivers/main.c.in"));
    check(frame, &cases(Format::C, &styles, &lucas), call, &commands);
}

#[test]
#[ignore = "needs gcc"]
fn c89() {
    check_c("-std=c89");
}

#[test]
#[ignore = "needs gcc and AddressSanitizer"]
fn c99_under_a_sanitizer() {
    check_c("-std=c99 -fsanitize=address");
}

#[test]
#[ignore = "needs gcc and sh"]
fn generic_c_warns_without_its_element_type() {
    let folder = tempfile::tempdir().unwrap();
    let cube = code(Format::C, &listed(&[1, 2, 3], Ops::Add, &[]), "power", "");
    fs::write(folder.path().join("power.c"), cube).unwrap();
    assert_says(run("gcc -fsyntax-only power.c 2>&1", folder.path()), "Define MINCHAIN_ELEMENT");
    run(
        &format!("{GCC} -std=c89 -DMINCHAIN_ELEMENT=uint64_t -fsyntax-only power.c"),
        folder.path(),
    );
}

#[test]
#[ignore = "needs go and sh"]
fn go() {
    let styles = [
        ("package=main", "value"),
        (
            "package=main, element=Element, mul=Mul, square=Square, square_n=SquareN, div=Div",
            "pointer",
        ),
        ("package=main, element=Element, mul=mulInto(), square=.Square", "pointer"),
        ("package=main, element=Element, square=Square, square_n_mul=SquareNMul", "pointer"),
    ];
    let lucas =
        [("package=main", "value"), ("package=main, element=Element, square=Double", "pointer")];
    let call = |call: &Call| {
        let name = &call.name;
        let by_value = after_x(call, |_, value| value.to_string(), str::to_owned);
        let rest = after_x(call, |_, value| format!("at({value})"), |name| format!("{name}Into"));
        // The input shares its place with the first output.
        match (call.passing, call.outputs) {
            ("value", None) => format!("show({name}(uint64(BASE){by_value}))\n"),
            ("value", Some(_)) => format!("show({name}(uint64(BASE){by_value})...)\n"),
            (_, None) => format!("{{ z := Element(BASE); show(*{name}(&z, &z{rest})) }}\n"),
            (_, Some(count)) => {
                format!(
                    "{{ z := [{count}]Element{{BASE}}; show({name}(&z, &z[0]{rest})[:]...) }}\n"
                )
            }
        }
    };
    let commands = ["gofmt -l Power*.go", "go vet *.go", "go run *.go"];
    let frame = ("go", include_str!("../../drivers/main.go.in"));
    check(frame, &cases(Format::Go, &styles, &lucas), call, &commands);
}

#[test]
#[ignore = "needs python3"]
fn python() {
    let styles = [
        ("", "int"),
        ("mul=mul, square=square, square_n=square_n, div=quotient", "int"),
        ("square_n_mul=square_n_mul", "int"),
        ("element=Element, mul=*, square=.square, div=/", "Element"),
    ];
    let lucas = [("", "int"), ("mul=mul_v, square=square_v", "int")];
    let call = |call: &Call| {
        let Call { name, passing, .. } = call;
        let unpack = if call.outputs.is_some() { "*" } else { "" };
        let rest = after_x(call, |_, value| format!("{passing}({value})"), str::to_owned);
        format!("print({unpack}{name}({passing}(BASE){rest}), sep='\\n')\n")
    };
    let frame = ("py", include_str!("../../drivers/main.py.in"));
    check(frame, &cases(Format::Python, &styles, &lucas), call, &["python3 -W error main.py"]);
}
