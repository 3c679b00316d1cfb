//! The model, and the solver that needs nothing installed.

mod common;

use common::targets;
use minchain_core::{BigUint, Costs};
use minchain_ilp::{FileFormat, Formulation, IlpError, Model, Options, RowKind, Solver};

#[test]
fn some_published_costs() {
    common::check_published(Solver::Microlp);
}

#[test]
fn agrees_with_the_direct_search() {
    common::check_agreement(Solver::Microlp, 30);
}

#[test]
fn limits_hold() {
    common::check_limits(Solver::Microlp);
}

#[test]
fn each_family_of_rows_has_its_switch() {
    let count = |options: Options, kind| {
        let model = Model::new(&targets("7"), &options.formulation(Formulation::Paper)).unwrap();
        model.rows().iter().filter(|row| row.kind == kind).count()
    };
    // 12 pairs add up to at most 7, and 3 of them are doublings.
    assert_eq!(count(Options::new(), RowKind::Made), 6);
    assert_eq!(count(Options::new(), RowKind::Operand), 21);
    assert_eq!(count(Options::new(), RowKind::Cut), 6);
    assert_eq!(count(Options::new().cut(false), RowKind::Cut), 0);
    assert_eq!(count(Options::new(), RowKind::Depth), 0);
    assert_eq!(count(Options::new().max_depth(3), RowKind::Depth), 2 * 7 + 21);
    assert_eq!(count(Options::new().max_depth(usize::MAX), RowKind::Depth), 0);
}

#[test]
fn small_elements_may_be_shallow() {
    // The paper's helper row, as printed, would force every element down to depth 4.
    let options = Options::new().formulation(Formulation::Paper).max_depth(5);
    let model = Model::new(&targets("15"), &options).unwrap();
    assert_eq!(model.solve(Solver::Microlp, &Default::default()).unwrap().chain().length(), 5);
}

#[test]
fn bad_requests_are_refused() {
    let refusal = |set: &[BigUint], options| Model::new(set, &options).unwrap_err();
    assert!(matches!(refusal(&[], Options::new()), IlpError::NoTargets));
    assert!(matches!(refusal(&targets("3 0"), Options::new()), IlpError::ZeroTarget));
    let huge = [BigUint::from(1u8) << 16_000u32];
    for (set, depth) in [(&huge[..], None), (&targets("3000"), None), (&targets("1023"), Some(17))]
    {
        assert!(matches!(
            refusal(set, Options::new().max_depth(depth)),
            IlpError::ModelTooLarge { .. }
        ));
    }
    let large = Model::new(&targets("400"), &Options::new()).unwrap();
    let error = large.solve(Solver::Microlp, &Default::default()).unwrap_err();
    assert!(matches!(error, IlpError::TooLargeForMicrolp { .. }));
    assert!("gurobi".parse::<Solver>().unwrap_err().to_string().contains("glpk"));
    let free = Options::new().costs(Costs::new(1.into(), 0.into()).unwrap()).max_depth(4);
    assert!(matches!(refusal(&targets("15"), free), IlpError::FreeSquarings));
    let shallow = refusal(&targets("31 56"), Options::new().max_depth(5));
    assert!(matches!(shallow, IlpError::DepthTooSmall { least: 6, .. }));
}

#[test]
fn formulations_go_by_their_names() {
    assert_eq!(
        ["strong", "paper"].map(|name| name.parse::<Formulation>().unwrap()),
        Formulation::ALL
    );
    assert!("weak".parse::<Formulation>().unwrap_err().to_string().contains("strong and paper"));
}

#[test]
fn the_lp_file_of_a_small_model() {
    let mut text = Vec::new();
    let format = FileFormat::from_path("model.LP".as_ref()).unwrap();
    Model::new(&targets("2"), &Options::new()).unwrap().write(format, &mut text).unwrap();
    let expected = "\\ An addition sequence. One unit of the objective costs 1.
Minimize
 weight: + 0 x1 + x2
Subject To
 target0: + x1 = 1
 target1: + x2 = 1
 operand2: + y1_1 - x1 <= 0
 made3: - x2 + y1_1 = 0
 cut4: + x1 >= 1
Binaries
 x1
 x2
End
";
    assert_eq!(String::from_utf8(text).unwrap(), expected);
}
