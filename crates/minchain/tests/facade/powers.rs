//! Known powers, free squarings and trunks, together with the other options.

use minchain::{BigUint, Chain, Error, Limits, Ops, Request, Setting, Solution};

fn power(bits: u32) -> BigUint {
    BigUint::from(1u8) << bits
}

fn free() -> Request {
    Request::new().set("square_cost", "0").unwrap()
}

/// `request` with the options whose bits are set in `subset`.
fn with_options(request: &Request, subset: usize) -> Request {
    let start = Chain::from_values([1u8, 2, 3, 6, 7, 14, 15, 22, 23], Ops::Add).unwrap();
    let options: [&dyn Fn(Request) -> Request; 5] = [
        &|it| it.ops(Ops::AddSub),
        &|it| it.max_depth(5),
        &|it| it.modulo(31u8),
        &|it| it.max_temporaries(3),
        &|it| it.start(start.clone()),
    ];
    let chosen = options.iter().enumerate().filter(|(bit, _)| subset >> bit & 1 == 1);
    chosen.fold(request.clone(), |request, (_, option)| option(request))
}

#[test]
fn powers_combine_with_every_option() {
    let given = |request: Request| request.given(5u8, 1).given(23u8, 9).given(38u8, 6);
    let priced = Request::new().set("square_cost", "0.8").unwrap();
    for request in [given(Request::new()), given(priced), free(), given(free())] {
        for targets in [&[23u8][..], &[7, 23]] {
            let solve = |request: Request| request.sequence(targets.to_vec(), &Limits::default());
            let all: Vec<Solution> =
                (0..32).map(|it| solve(with_options(&request, it)).unwrap()).collect();
            for (subset, solution) in all.iter().enumerate() {
                let context = format!("{targets:?}, {subset:05b}, {}", request.identity());
                assert!(
                    subset & 2 == 0 || solution.costs().depth(solution.chain()) <= 5,
                    "{context}"
                );
                assert!(subset & 8 == 0 || solution.temporaries() <= 3, "{context}");
                // Subtraction, a modulus and a start allow more. The two limits allow less.
                for (bit, allows_more) in [true, false, true, false, true].into_iter().enumerate() {
                    let (with, without) = (&all[subset | 1 << bit], &all[subset & !(1 << bit)]);
                    let (wide, narrow) =
                        if allows_more { (with, without) } else { (without, with) };
                    assert!(wide.cost() <= narrow.cost(), "{context}, bit {bit}");
                }
                match solve(with_options(&request, subset).exact(true)) {
                    Ok(proved) => assert!(proved.is_optimal() && proved.cost() == solution.cost()),
                    Err(Error::Unsupported { setting: Setting::Exact, .. }) if subset & 9 != 0 => {}
                    Err(error) => panic!("{context}: {error}"),
                }
            }
        }
    }
}

#[test]
fn a_frontier_weighs_deep_powers_against_steps() {
    let rows = Request::new().given(22u8, 7).frontier([23u8], &Limits::default()).unwrap();
    let shapes = rows.iter().map(|row| (row.max_depth, row.solution.chain().length()));
    assert_eq!(Vec::from_iter(shapes), [(5, 7), (6, 6), (7, 6), (8, 1)]);
    assert!(rows.iter().all(|row| row.solution.is_optimal()));
}

#[test]
fn known_powers_shorten_a_large_chain() {
    let request = Request::new().given(power(250) - 1u8, 0).given(11u8, 0);
    let solution = request.find(power(255) - 21u8, &Limits::default()).unwrap();
    assert_eq!((solution.chain().length(), solution.is_optimal()), (6, true));
}

#[test]
fn the_s_box_takes_four_multiplications_at_depth_three() {
    let rows = free().modulo(255u8).frontier([254u8], &Limits::default()).unwrap();
    let [row] = &rows[..] else { panic!("{} rows", rows.len()) };
    let chain = row.solution.chain();
    assert_eq!((row.max_depth, chain.multiplications(), chain.squarings()), (3, 4, 7));
    assert!(row.solution.is_optimal());
}

#[test]
fn an_inversion_in_a_wide_binary_field_is_short_but_not_proved() {
    let solution = free().find(power(24_658) - 2u8, &Limits::default()).unwrap();
    assert_eq!((solution.chain().multiplications(), solution.chain().squarings()), (18, 24_657));
    assert_eq!((solution.lower_weight(), solution.is_optimal()), (15, false));
}

#[test]
fn an_inverse_and_a_root_take_four_steps_more_than_their_trunk() {
    let (p, limits) = (BigUint::from(3u8).pow(81), &Limits::default());
    for request in [Request::new().effort(1), Request::new().effort(1).max_temporaries(6)] {
        let both = request.sequence([&p - 2u8, (&p + 1u8) / 4u8], limits).unwrap();
        let trunk = request.find((&p - 3u8) / 4u8, limits).unwrap();
        assert!(both.chain().length() <= trunk.chain().length() + 4);
    }
}
