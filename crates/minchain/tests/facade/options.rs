//! What follows from the table of options, and from the engines' declarations.

use minchain::{BigUint, Chain, Error, Ops, OptionInfo, Request, Value, ValueKind};

/// Two values of `option`, neither of which is its default; or one, for a switch.
fn samples(option: &OptionInfo) -> Vec<Value> {
    let chain = |values: [u8; 3]| Chain::from_values(values, Ops::Add).unwrap().into();
    match option.kind {
        ValueKind::Switch => vec![true.into()],
        ValueKind::Choice => option.choices().into_iter().skip(1).map(Value::from).collect(),
        ValueKind::Chain => vec![chain([1, 2, 3]), chain([1, 2, 4])],
        ValueKind::Given => vec!["3".into(), "3@1".into(), "4".into()],
        _ => vec!["3".into(), "4".into()],
    }
}

#[test]
fn changing_any_option_that_matters_changes_the_identity() {
    let mut seen = vec![Request::new().identity()];
    for option in OptionInfo::ALL {
        let matters = !["exact", "time_limit"].contains(&option.keyword);
        assert_eq!(option.is_in_identity(), matters, "{}", option.keyword);
        for value in samples(option) {
            let identity = Request::new().set(&option.name(), value).unwrap().identity();
            assert_eq!(seen.contains(&identity), !matters, "{identity}");
            seen.push(identity);
        }
    }
}

#[test]
fn set_is_the_same_as_the_builders() {
    let set = [("ops", "ADD-SUB"), ("square_cost", "0.8"), ("max-depth", "min"), ("given", "7@3")];
    let set = set.into_iter().try_fold(Request::new(), |it, (name, value)| it.set(name, value));
    let built = Request::new().ops(Ops::AddSub).costs(crate::costs("1", "0.8")).least_depth();
    assert_eq!(set.unwrap().settings(), built.given(7u8, 5).given(7u8, 3).settings());
}

#[test]
fn each_front_end_spells_an_error_in_its_own_way() {
    let request = Request::new().exact(true).max_temporaries(3);
    let error = request.check(minchain::Task::Find).unwrap_err();
    assert_eq!(
        error.in_flags(),
        "--exact does not apply here: no engine can prove this request with --max-temporaries"
    );
    assert!(error.spelled(|keyword, _| format!("{keyword}=")).ends_with("max_temporaries="));
    let error = Request::new().set("max-depth", "deep").unwrap_err();
    assert!(error.in_flags().starts_with("invalid value 'deep' for --max-depth: "));
    assert!(matches!(Request::new().set("depth", "3"), Err(Error::UnknownOption { .. })));
}

/// Each row of the manual's table gives flags, and the size proved without and with a depth limit.
#[test]
fn the_manual_says_what_the_engines_prove() {
    let manual = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/command-line.md");
    let manual = std::fs::read_to_string(manual).unwrap();
    let section = manual.split("## What is proved").nth(1).unwrap().split("\n## ").next().unwrap();
    let rows = section.lines().filter(|line| line.contains("| 2^"));
    let mut count = 0;
    for row in rows {
        let cells: Vec<_> = row.split('|').map(str::trim).collect();
        let flags = cells[1].split('`').nth(1).unwrap_or("").split("--").skip(1);
        let request = flags.fold(Request::new(), |request, flag| {
            let (name, value) = flag.trim().split_once(' ').unwrap_or((flag.trim(), "true"));
            request.set(name, value).unwrap()
        });
        for (request, cell) in [(request.clone(), cells[2]), (request.least_depth(), cells[3])] {
            let proved = (1..=64).rfind(|bits| request.proves(&(BigUint::from(1u8) << (bits - 1))));
            assert_eq!(proved.map_or("none".into(), |bits| format!("2^{bits}")), cell, "{row}");
            count += 1;
        }
    }
    assert!(count >= 20);
}
