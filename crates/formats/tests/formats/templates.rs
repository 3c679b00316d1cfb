//! Users' templates: what they see, and their limits.

use minchain_core::{Ops, Solution};
use minchain_formats::{Template, WriteError, Writer, parse_target, read_chains};

use crate::support::{assert_says, listed, names, windowed};

fn render_for(solution: &Solution, source: &str) -> Result<String, WriteError> {
    let mut writer = Writer::with_template(Vec::new(), Template::new("own.html", source)?);
    writer.solution(solution, None).map(|()| String::from_utf8(writer.into_inner()).unwrap())
}

fn ninety_nine() -> Solution {
    listed(&[1, 2, 3, 6, 12, 24, 48, 96, 99], Ops::Add, &[])
}

fn render(source: &str) -> Result<String, WriteError> {
    render_for(&ninety_nine(), source)
}

#[test]
fn nothing_is_escaped() {
    assert_eq!(
        render("{{ name }} {{ '<' }} {{ chain[2] }} {{ steps[1].op }}\n").unwrap(),
        "power < 3 add\n"
    );
}

#[test]
fn arguments_may_be_spread() {
    assert_eq!(render("{{ '%s%s%s%s'|format(*[1, 2][:1] + [2], *(3, 4)) }}").unwrap(), "1234");
}

#[test]
fn an_error_quotes_the_users_own_text() {
    for (source, message) in [
        ("\n{{ lenght }}", "template own.html, line 2: undefined value, at `lenght`"),
        (
            "{% if 1 + 1 %}é\n{{ [1][:1] ~ lenght }}{% endif %}",
            "line 2: undefined value, at `[1][:1] ~ lenght`",
        ),
        ("{{ 1 + 1 }}{{ length + name }}", "types number and string, at `length + name`"),
        ("{{ [1, 2]|nothing }}", "filter nothing is unknown, at `nothing`"),
        ("{{ 3 is divisibleby 0 }}", "nothing is divisible by 0"),
        ("{% for %}", "line 1: syntax error"),
    ] {
        assert_says(render(source).unwrap_err(), message);
    }
}

/// Version 0.1.0 wrote `expected.txt`.
#[test]
fn templates_for_the_first_release_give_the_same_output() {
    macro_rules! sample {
        ($name:literal) => {
            include_str!(concat!("../samples/templates-v1/", $name))
        };
    }
    let languages =
        [sample!("rust.jinja"), sample!("c.jinja"), sample!("go.jinja"), sample!("python.jinja")];
    let sources = languages.map(|language| [sample!("header.jinja"), language].concat());
    let sources = sources.iter().map(String::as_str).chain([sample!("language.jinja")]);
    let rendered: String = sources.map(|source| render(source).unwrap()).collect();
    assert_eq!(rendered, sample!("expected.txt"));
}

#[test]
fn whole_runs_exponents_and_the_script() {
    let each = |list| {
        let source =
            "{% for i in program.LIST %}{{ i.left }}*{{ i.times }}={{ i.exponent }} {% endfor %}";
        render(&source.replace("LIST", list)).unwrap()
    };
    assert_eq!(each("instructions"), "x*1=2 t0*1=3 t0*1=6 t1*4=96 t1*1=99 ");
    assert_eq!(each("operations"), "x*1=2 t0*1=3 t0*5=96 t1*1=99 ");
    assert_eq!(render("{{ script }}").unwrap(), "_11 = (1 << 1) + 1\nreturn (_11 << 5) + _11\n");
    assert_eq!(render("{{ version }}").unwrap(), env!("CARGO_PKG_VERSION"));
}

#[test]
fn a_librarys_names() {
    let writer = |named| {
        let template = Template::new("own", "{{ element }} {{ mul }} {{ square is defined }}")?;
        Writer::with_template(Vec::new(), template).code_names(names(named))
    };
    let mut named = writer("element=ff::Fe, mul=*").unwrap();
    named.solution(&ninety_nine(), None).unwrap();
    assert_eq!(named.into_inner(), b"ff::Fe * False");
    assert!(writer("mul=a; b").is_err());
}

#[test]
fn large_numbers_are_exact_or_refused() {
    let power = |exponent: &str| windowed(&parse_target(exponent).unwrap());
    let (fits, beyond) = (power("2^100 + 1"), power("2^130"));
    let hex = "{{ '%x'|format(target|int) }}";
    assert_eq!(render_for(&fits, hex).unwrap(), format!("1{}1", "0".repeat(24)));
    assert_says(render_for(&beyond, hex).unwrap_err(), "below 2^127");
    assert_says(render_for(&beyond, "{{ chain|map('int')|last }}").unwrap_err(), "below 2^127");
    let digits =
        render_for(&beyond, "{{ target|hex }} {{ program.outputs[0].exponent|binary|length }}");
    assert_eq!(digits.unwrap(), format!("4{} 131", "0".repeat(32)));
    for source in [
        "target|float",
        "target|int / 3",
        "target|int % 2.0",
        "target|int * 1.0",
        "(target ~ '.0')|int",
        "1e40|int",
        "[target|int, 0.5]|sum",
        "'%s %.0f'|format(1, target|int)",
        "2.0 ** 100",
    ] {
        assert_says(render_for(&fits, &format!("{{{{ {source} }}}}")).unwrap_err(), "would round");
    }
    assert_says(
        render_for(&fits, "{{ target|int * target|int }}").unwrap_err(),
        "unable to calculate",
    );
}

/// `body`, up to 100,000 times, where `ns.a` starts as `first`.
fn repeated(first: &str, body: &str) -> String {
    format!(
        "{{% set ns = namespace(a={first}) %}}{{% for _ in range(100000) %}}{body}{{% endfor %}}"
    )
}

#[test]
fn what_grows_meets_a_limit() {
    let (one_value, output) = ("64 MiB for one value", "limit on output");
    let assigned = [
        ("'x'", "ns.a ~ ns.a", one_value),
        ("'x'", "ns.a + ns.a", one_value),
        ("'x'", "ns.a * 2", one_value),
        ("'xx'", "ns.a|replace('x', ns.a)", one_value),
        ("'xx'", "ns.a|join(ns.a)", one_value),
        ("'x'", "'%s%s'|format(ns.a, ns.a)", one_value),
        ("[1]", "ns.a + ns.a", one_value),
        ("[1]", "ns.a|chain(ns.a)|list", one_value),
        ("'x' * 100000", "[ns.a, ns.a]", one_value),
        ("'x' * 100000", "ns.a, ns.a", one_value),
        ("1", "{'a': ns.a}", "nesting"),
        ("1", "dict(a=ns.a)", "nesting"),
        ("[]", "ns.a + ['x' * 10**7]", "128 MiB in all"),
        ("[]", "ns.a + [range(100000)|list]", "128 MiB in all"),
    ];
    let assigned = assigned.map(|(first, next, limit)| {
        (repeated(first, &format!("{{% set ns.a = {next} %}}")), limit)
    });
    let text = "x".repeat(10_000);
    let written = [
        repeated("1", &text),
        repeated("'x' * 10000", "{{ ns.a }}"),
        repeated("'x'", "{% set ns.a %}{{ ns.a }}{{ ns.a }}{% endset %}"),
        format!("{{% filter length %}}{}{{% endfilter %}}", repeated("1", &text)),
        format!("{{% block b %}}{}{{% endblock %}}", repeated("1", &text)),
        format!(
            "{{% macro m(n) %}}{{% if n %}}{{% do m(n - 1) %}}{{% do m(n - 1) %}}{{% endif %}}{text}{{% endmacro %}}{{{{ m(20) }}}}"
        ),
    ];
    let at_once = [
        "'x' * 99999999 ~ 'x' * 99999999",
        "[1] * 10**18",
        "10**18 * []",
        "'x'|indent(10**12)",
        "'x'|indent(width=10**12)",
        "'%999999999999d'|format(1)",
        "[1]|batch(10**12)",
        "[1]|slice(10**12)",
        "('x' * 10**7)|list",
        "range(*('x' * 10**7))",
    ];
    let at_once = at_once.map(|expression| (format!("{{{{ {expression} }}}}"), one_value));
    let in_itself = ("{% set ns = namespace() %}{% set ns.a = ns %}{{ ns }}".to_owned(), "nesting");
    let written = written.map(|source| (source, output));
    for (source, limit) in assigned.into_iter().chain(written).chain(at_once).chain([in_itself]) {
        let error = render(&source).map(drop).expect_err(&source).to_string();
        assert!(error.contains(limit), "{source:.200}: {error}");
    }
}

#[test]
fn what_spins_meets_a_limit() {
    let spin = repeated("1", "{% for j in range(100000) %}{% endfor %}");
    assert_says(render(&spin).unwrap_err(), "limit on work");
}

#[test]
fn memory_that_is_given_back_does_not_count() {
    let source = "{% for _ in range(300) %}{% set line = 'x' * 10**6 %}{% endfor %}done";
    assert_eq!(render(source).unwrap(), "done");
}

#[test]
fn a_split_with_a_header_that_is_read_back() {
    let source = "\
{% for line in header %}-- {{ line }}
{% endfor %}
{%- for f in functions %}{{ f.name }}({{ f.inputs|join }}):
{%- for r in f.received %} {{ r.variable if r.used else '_' }}{% endfor %}
{%- for i in f.operations %} {{ i.dest }}={{ i.op }}{{ i.times }}({{ i.operands|join }}){% endfor %} ->
{%- for o in f.outputs %} {{ o.variable }}^{{ o.exponent }}{% endfor %}
{% endfor %}";
    let solution = listed(&[1, 2, 3, 6, 7, 12, 15], Ops::Add, &[15, 7]);
    let writer = Writer::with_template(Vec::new(), Template::new("own", source).unwrap());
    let mut writer = writer.code_names(names("split=a,b, square_n_mul=s")).unwrap();
    writer.solution(&solution, None).unwrap();
    let text = String::from_utf8(writer.into_inner()).unwrap();
    assert_says(
        &text,
        "power(x): t0=square_n_mul1(xx) t1=square1(t0) -> t0^3 t1^6\n\
         a(x): t0 t1 t1=square_n_mul1(t1t0) -> t1^15\n\
         b(x): _ t1 t1=mul1(t1x) -> t1^7\n",
    );
    assert_eq!(read_chains("own", text.as_bytes(), None).unwrap()[0].targets(), solution.targets());
}

#[test]
fn a_lucas_step_has_its_difference() {
    let source = "{% for i in program.operations if i.difference is defined %}\
                  {{ i.dest }}={{ i.left }}+{{ i.right }}/{{ i.difference }} {% endfor %}";
    let rendered = render_for(&listed(&[1, 2, 3, 5, 8], Ops::Lucas, &[]), source).unwrap();
    assert_eq!(rendered, "t1=t0+x/x t2=t1+t0/x t2=t2+t1/t0 ");
}
