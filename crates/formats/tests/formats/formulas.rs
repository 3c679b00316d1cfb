//! Targets as people paste them from Python, Sage, papers, libraries and the OEIS.

use minchain_core::BigUint;
use minchain_formats::{ReadError, Targets, parse_target, read_targets};
use proptest::prelude::*;

use crate::support::{assert_says, saved_forms, seeded};

const M127_2: &str = "170141183460469231731687303715884105725";
const INVERSE_25519: &str =
    "57896044618658097711785492504343953926634992332820282019728792003956564819947";

/// The targets, and the warnings.
fn read(file: &[u8]) -> Result<(String, String), ReadError> {
    let targets = read_targets("f", file, None)?;
    let listed: Vec<String> = targets.iter().map(|target| target.to_string()).collect();
    Ok((listed.join(" "), targets.warnings().collect::<Vec<_>>().join("\n")))
}

/// Checks each file however it was saved, and reports all that fail.
#[track_caller]
fn check<T: Copy>(
    cases: &[(&str, T)],
    fits: impl Fn(&Result<(String, String), ReadError>, T) -> bool,
) {
    let failure = |&(file, expected): &(&str, T)| {
        let found =
            saved_forms(file).iter().map(|form| read(form)).find(|it| !fits(it, expected))?;
        Some(format!("{file:?}: {found:?}\n"))
    };
    let failures: String = cases.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{failures}");
}

#[track_caller]
fn reads(cases: &[(&str, &str)]) {
    check(cases, |found, targets| *found == Ok((targets.into(), String::new())));
}

#[track_caller]
fn warns(cases: &[(&str, (&str, &str))]) {
    check(cases, |found, (targets, part)| {
        found.as_ref().is_ok_and(|found| found.0 == targets && found.1.contains(part))
    });
}

#[track_caller]
fn refuses(cases: &[(&str, &str)]) {
    check(cases, |found, part| found.as_ref().is_err_and(|it| it.to_string().contains(part)));
}

#[test]
fn operators_mean_what_they_do_in_python() {
    #[rustfmt::skip]
    let cases: &[(&str, u64)] = &[
        ("(1019+1)//4", 255), ("23 // 5", 4), ("9 + -7 // 2", 5), ("9 - 7 // 2", 6),
        ("9 + 7 // -2", 5), ("2 * 7 // 2", 7), ("100 // 3 // 3", 11), ("2**10 // 3", 341),
        ("-1 % 7", 6), ("3 * 5 % 7", 1), ("1 << 10 | 1", 1025), ("1 | 1 << 10", 1025),
        ("6 | 1 + 2", 7), ("8 - 2 | 3", 7), ("-(-8 | 3)", 5), ("20!", 2_432_902_008_176_640_000),
        ("0!", 1), ("2^3!", 64), ("3!^2", 36), ("(3!)!", 720), ("10 + -3!", 4), ("factorial(5) - 1", 119),
        ("pow(5, -1, 1018)", 611), ("pow(5,101,1018)", 627), ("pow(2, 10) - 1", 1023),
        ("pow(-2, 3, 7)", 6), ("pow(2, -2, 7)", 2), ("-pow(2, 3, -7)", 6), ("pow(5, -1, 1) + 1", 1),
        ("inverse_mod(5, 1018)", 611), ("power_mod(2, 2^999, 7)", 4),
        ("2¹⁰ − 3", 1021), ("2²·3³", 108), ("(1 + 2)⁴", 81), ("2³⁺¹", 16), ("2^{10} - 3", 1021),
        ("$2^{2^{3}}-1$", 255), (r"\frac{1019+1}{4}", 255), (r"3\cdot2^{4}", 48),
        (r"\left(2^{5}+1\right) \times 2", 66), (r"1\,048\,577", 1_048_577), ("1{,}048", 1048),
        (r"\mathtt{0xff}", 255), ("2<sup>10</sup> &minus; 3", 1021), ("2ˆ5 ∗ 3", 96),
    ];
    for &(text, value) in cases {
        assert_eq!(parse_target(text), Ok(value.into()), "{text}");
    }
}

#[test]
fn mistakes_in_them_are_named() {
    #[rustfmt::skip]
    let cases = [
        ("1/5 mod 1018", "inv(a, m)"), ("5^-1 mod 1018", "inv(a, m)"), ("5⁻¹", "inv(a, m)"),
        ("17 mod 5", "remainder"), ("17 (mod 5)", "remainder"), ("1//0", "division by zero"),
        ("1%0", "division by zero"), ("pow(2, 3, 0)", "division by zero"), ("5!!", "double factorial"),
        ("(-3)!", "no factorial"), ("99999!", "factorial is too large"), ("(2^99)!", "too large"),
        ("pow(6, -1, 9)", "no inverse"), ("pow(2)", "the exponent"), ("pow(2, 2^99)", "too large"),
        ("pow(3, 2^30000, 2^30000 + 1)", "too long"), ("2^4 3^3 - 1", "put `*` between factors"),
        ("2⁴3³", "put `*`"), ("2^{4}3", "put `*`"), ("2(3 + 4)", "put `*`"), (r"2\frac{4}{2}", "put `*`"),
        (r"\sqrt{4}", "expected a number"), ("1 << 2 + 1 | 1", "parentheses"),
    ];
    for (text, part) in cases {
        assert_says(parse_target(text).unwrap_err(), part);
    }
    // The work of all the powers in an expression counts together.
    assert_says(parse_target(&"pow(1, 2^4000, 2^16000 + 1) + ".repeat(2)).unwrap_err(), "too long");
    let mut targets = Targets::new();
    targets.push_for_sequence("pow(5,-1,1018),1{,}048").unwrap();
    assert!(targets.iter().eq([611u32, 1048].map(BigUint::from)));
}

#[test]
fn two_slashes_divide_or_open_a_comment() {
    reads(&[
        ("(1019+1)//4", "255"),
        ("(1019 + 1) // 4\n7", "255 7"),
        ("1020//4", "255"),
        ("exps = [\n    (1019 + 1) // 4,\n    1019 - 2,\n]", "255 1017"),
        ("exps = [\n    1020 // 4,\n    1020 // 5]", "255 204"),
        ("exps = [1020 // 4, 7]", "255 7"),
        ("e = (1019 + 1) // 4", "255"),
        ("e = 1020 // 4  # a root", "255"),
        ("(1019+1)//4 // a root", "255"),
        ("(1019+1)//2//2", "255"),
        ("(23 // 5)", "4"),
        ("(1019+1)//4, 7", "255 7"),
        ("(1019+1)//4 root\n1019-2 inverse", "255 1017"),
        ("name,n\na,(1019+1)//4\nb,\"1020 // 5\"", "255 204"),
        ("[\"1020 // 4\"]", "255"),
        ("(p256_field + 1) // p256_field_sqrt", "4"),
        ("23, // 5\n41, // 6", "23 41"),
        ("// 5\n23 // prime\n41 // 6 bits\n67 // 19th prime", "23 41 67"),
        ("65537 // 2^16 + 1\n(1 << 5) // 32\n23 // 2024", "65537 32 23"),
        ("n,source\n23,https://1.2.3.4/5", "23"),
    ]);
    warns(&[
        ("(1 << 5) // 6 bits", ("32", "`// 6 bits` is read as a comment")),
        ("(1019+1)//k", ("1020", "is read as a comment")),
        ("int e[] = {\n23, // 1\n41 // 2\n};", ("23 41", "`// 2` is read as a comment")),
    ]);
    refuses(&[
        ("7\n23 // 5", "`23 // 5` is ambiguous"),
        ("23 // 5", "`(23 // 5)` to divide, or `23 # 5` for a comment"),
        ("2^255 - 21 // 255", "ambiguous"),
        ("const e = (1 << 10) // 11", "ambiguous"),
        ("(1019+1)//4 // 8", "ambiguous"),
        ("23//5 bits", "ambiguous"),
        ("(1019+1)//0", "`(1019+1)//0`, at character 9: division by zero"),
    ]);
}

#[test]
fn a_bar_joins_bits_or_parts_cells() {
    reads(&[
        ("1 << 10 | 1", "1025"),
        ("1<<10|1\n1 << 4 | 1 << 2 | 1", "1025 21"),
        ("(1 << 10) | 1", "1025"),
        ("(1024 | 1)", "1025"),
        ("e = 0x400 | 1", "1025"),
        ("e = [\n  1024 | 1,\n  7,\n]", "1025 7"),
        ("const E: [u64; 2] = [1u64 << 10 | 1, 7];", "1025 7"),
        ("23 | 41 | 67", "23 41 67"),
        ("n | bits\n1 << 10 | 11", "1024"),
        ("| name | n |\n|---|---|\n| a | 1 << 10 |\n| b | (8 | 1) |", "1024 9"),
    ]);
    warns(&[
        ("8 | 2 | 1", ("8 2 1", "for a bitwise or, put the expression in parentheses")),
        ("1 << 10\n| 1", ("1024 1", "on one line")),
        ("2**10 | 0x1", ("1024 1", "bitwise or")),
    ]);
    refuses(&[("1024 | 1", "if `|` is a bitwise or")]);
    let by_number = read_targets("f", &b"1 << 10 | 11"[..], Some("1")).unwrap();
    assert!(by_number.iter().eq([1024u32.into()]));
}

#[test]
fn a_space_does_not_multiply() {
    refuses(&[
        ("2^4 3^3 - 1", "put `*` between factors, or a comma between targets"),
        ("2^4 3^3 5-1", "put `*`"),
        ("p = 2^4 3^3 - 1", "put `*`"),
        ("2⁴ 3³ − 1", "put `*`"),
        (r"$2^{4}\,3^{3}-1$", "put `*`"),
        ("2^4 3^3 - 1, 7", "put `*`"),
        ("next_prime(100) - 2", "`next_prime` is not known"),
        ("p = 1020\np //= 4", "found `=`"),
        ("p + 2", "`p` has no value"),
        ("e = q / 4", "`q` has no value"),
        ("e = (1019 + 1)/k", "`k`"),
        ("1/5 mod 1018", "inv(a, m)"),
    ]);
    warns(&[
        ("p = 5\n2 p + 1", ("2 6", "a product needs `*`")),
        ("2^4 3^3", ("16 27", "a product needs `*`")),
        ("3 2^4 - 1", ("3 15", "a product needs `*`")),
        ("(2^3 - 1) (2^5 - 1)", ("7 31", "a product needs `*`")),
    ]);
    reads(&[
        ("2^4 2^5 2^6 - 1", "16 32 63"),
        ("2^5 - 1 3^3 - 1", "31 26"),
        ("2^16 65537 2^5+1", "65536 65537 33"),
        ("e=(2^5-1) prime", "31"),
        ("ZZ(1020)//4", "255"),
        ("2^4, 3^3 - 1", "16 26"),
        ("23 41 2^6 + 3", "23 41 67"),
    ]);
}

#[test]
fn limbs_are_read_as_targets_with_their_number_in_a_warning() {
    let number = "give 0x7ffffffffffffffffffffffffffffffd instead";
    let (wide, narrow) =
        ("18446744073709551613 9223372036854775807", "4294967293 4294967295 4294967295 2147483647");
    warns(&[
        ("const E: [u64; 2] = [0xfffffffffffffffd, 0x7fffffffffffffff];", (wide, number)),
        ("let e = [0xffff_ffff_ffff_fffd_u64,\n0x7fff_ffff_ffff_ffff];", (wide, number)),
        ("var e = [2]uint64{18446744073709551613, 9223372036854775807}", (wide, number)),
        ("e = [18446744073709551613, 9223372036854775807]", (wide, number)),
        ("0xfffffffffffffffd, 0x7fffffffffffffff", (wide, number)),
        ("uint32_t e[4] = {0xfffffffdU, 0xffffffffU, 0xffffffffU, 0x7fffffffU};", (narrow, number)),
        ("e := []uint32{4294967293, 4294967295, 4294967295, 2147483647}", (narrow, number)),
    ]);
    let bytes = format!("const E: [u8; 16] = [0xfd, {}0x7f];", "0xff, ".repeat(14));
    assert_says(read(bytes.as_bytes()).unwrap().1, number);
    let radix_51 = format!("e = [0x7ffffffffffeb{}]", ", 0x7ffffffffffff".repeat(4));
    let inverse = format!("{:#x}", parse_target(INVERSE_25519).unwrap());
    assert_says(read(radix_51.as_bytes()).unwrap().1, &inverse);
    refuses(&[
        (
            "const E: [u64; 3] = [0xfffffffffffffffd, 0, 0x1];",
            "give 0x10000000000000000fffffffffffffffd",
        ),
        ("let e = Fp::from_raw([0xfffffffffffffffd, 0x7fffffffffffffff]);", number),
    ]);
    reads(&[
        ("const E: [u64; 2] = [0x17, 65537];", "23 65537"),
        ("e = [4294967291, 4294967279]", "4294967291 4294967279"),
    ]);
}

#[test]
fn wrapped_digits_are_joined_or_doubted() {
    let (start, end) = INVERSE_25519.split_at(40);
    reads(&[
        (&format!("{start}\\\n{end}"), INVERSE_25519),
        (&format!("e = {start}\\\n    {end};"), INVERSE_25519),
        ("0x7fffffff\\\nffffffffffffffff\\\nfffffffd\n7", &format!("{M127_2} 7")),
        ("2^127 \\\n  - 3", M127_2),
        ("# a note \\\n23", "23"),
        ("n,folder\n23,C:\\2024\\\n41,D:\\", "23 41"),
        (&format!("{end}\n{start}"), &format!("{end} {start}")),
    ]);
    let both = &*format!("{start} {end}");
    warns(&[
        (&format!("# p - 2\n{start}\n{end}"), (both, "these 2 lines of digits")),
        (
            &format!("{start}\n{start}\n7"),
            (&format!("{start} {start} 7"), "if they are one number"),
        ),
        (
            "0x1000000000000000\n12345678",
            ("1152921504606846976 12345678", "if they are one number"),
        ),
        ("1111111111111101", ("1111111111111101", "put 0b before it")),
        ("1111 1111 1101", ("1111 1111 1101", "remove the spaces")),
        (
            "6864 7976 6013 1609\n7149 8190 79",
            ("6864 7976 6013 1609 7149 8190 79", "remove the spaces"),
        ),
        ("2255 − 19", ("2236", "write 2^255")),
    ]);
    reads(&[("10000000000\n1001", "10000000000 1001")]);
    refuses(&[
        ("0x7fffffffffffffff\nfffffffffffffffd", "this looks like one hexadecimal number"),
        ("0x7fffffffffffffff\nfd", "join the lines"),
        ("FFFFFFFF FFFFFFFF C90FDAA2\n2168C234 C4C6628B", "join the lines"),
        ("Prime:\n    00:ff:ff:ff:ff:00:00:00:01:\n    ff:ff", "join the lines"),
        ("12\\\n", "12\\"),
    ]);
}

#[test]
fn typeset_formulas_are_read() {
    reads(&[
        ("2¹²⁷ − 3", M127_2),
        ("2^{127} - 3", M127_2),
        ("$2^{127}-3$", M127_2),
        ("$$ p = 2^{127} - 3 $$", M127_2),
        (r"\(2^{127} - 3\).", M127_2),
        ("2<sup>127</sup> &minus; 3", M127_2),
        ("$2^{5}-1$, $3 \\cdot 2^{4}$", "31 48"),
        ("e = [2^{5} - 1, 2⁶ − 1]", "31 63"),
        ("\\frac{1019+1}{4}\n1\\,048", "255 1048"),
        ("| name | value |\n|---|---|\n| a | $2^{5}-1$ |\n| b | $2^{6}-1$ |", "31 63"),
        ("name,n,price\na,23,$5\nb,41,$6", "23 41"),
    ]);
    warns(&[("value,formula\n31,$2^{5}-1$", ("31", "pass --column 2"))]);
    let by_name = read_targets("f", "a,m²\n1,23".as_bytes(), Some("m²")).unwrap();
    assert!(by_name.iter().eq([23u8.into()]));
}

#[test]
fn a_name_that_is_used_later_is_a_definition() {
    reads(&[
        ("p = 2**127 - 1\n(p-3)/4", "42535295865117307932921825928971026431"),
        ("p = 1019\np - 2\np + 2\n(p + 1) // 4", "1017 1021 255"),
        ("p = 1019\ne = p // 4", "254"),
        ("p = 1019\nk = 4\ne = (p + 1)//k\nf = p - 2", "255 1017"),
        ("p = 1019\nexps = [\n  (p + 1) // 4,\n  p - 2,\n]", "255 1017"),
        ("(p+1)//4 where p = 1019", "255"),
        ("e = (p + 1)/4, p = 1019", "255"),
        ("p = 1019; (p+1)/4", "255"),
        ("p := 1019;\ne := (p + 1)/4;", "255"),
        ("a = 4, b = 3\np = 2^a*3^b - 1", "431"),
        ("x = -5\nr = x^4 - x^2 + 1\nr - 2", "599"),
        ("p = 1019\np = p + 2\nprint(p - 2)", "1019"),
        ("const P: u64 = 1019u64;\nconst E: [u64; 2] = [P - 2, (P + 1) / 4];", "1017 255"),
        ("p = 1019\ne = pow(5, -1, p - 1)", "611"),
        ("p = 1019\npow(5, -1, p - 1)", "611"),
        ("n = 5\ne = n!", "120"),
        ("p = 5\np² − 1", "24"),
        ("$p = 2^{5} - 1$\n$\\frac{p+1}{4}$", "8"),
        ("p = 1019\nname,n\ninverse,p - 2\nroot,(p+1)/4", "1017 255"),
        ("p = 1019\nq = 23\np - q\n7", "996 7"),
        ("p = 1019\nq = 23 # not p - 2", "1019 23"),
    ]);
    refuses(&[("p = 1019\n(p + 2)/4", "fraction"), ("p = next_prime(1000)\np + 2", "computes")]);
    assert_eq!(read(b"n = 2\nn\n23\n41").unwrap().0, "23 41");
    let doubling = format!("p = 2^30000\n{}", "p + p + p + p + p\n".repeat(1000));
    assert_says(read(doubling.as_bytes()).unwrap_err(), "limit of 16 MiB");
}

#[test]
fn sequences_and_numbered_lists_are_read() {
    let terms = "71 127 191 379 607";
    reads(&[
        ("%S A003064 71,127,191,\n%T A003064 379,\n%U A003064 607", terms),
        (
            "%I A003064 M0667 #73\n%S A003064 71,127,191,379,607\n%N A003064 Smallest number, 2 = 1 + 1.\n%O A003064 0,2",
            terms,
        ),
        ("%S 71,127,191,\n%T 379,607", terms),
        ("A003064 ,71,127,191,379,607,", terms),
        (
            "71, 127, 191, 379, 607 (list; graph; refs; listen; history; text; internal format)",
            terms,
        ),
        ("71, 127, 191, 379, 607.", terms),
        ("1. 71\n2. 127\n3. 191\n4. 379\n5. 607", terms),
        ("(1) 71\n(2) 2^7 - 1", "71 127"),
    ]);
}

#[test]
fn respelled_lines_keep_their_numbers() {
    for file in [
        "p = 1019\n\n(p + 2)/4",
        "12\\\n34\n0",
        "7\n\n23 // 5",
        "%I A000004\n%S A000004 1,\n%T A000004 0",
    ] {
        assert_eq!(read(file.as_bytes()).unwrap_err().line(), Some(3), "{file}");
    }
    assert_says(read(b"7\n\n(1 << 5) // 6 bits").unwrap().1, "line 3");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_new_operators_agree_with_machine_arithmetic(a in -999i64..999, b in 1i64..99, c in 0i64..999) {
        let expected = (a.div_euclid(b) + 1000) | (a.rem_euclid(b) + c);
        let text = format!("{a} // {b} + 1000 | {a} % {b} + {c}");
        prop_assert_eq!(parse_target(&text), Ok((expected as u64).into()));
    }

    /// However it is spaced, a division is carried out or refused, unless the quotient is trivial.
    #[test]
    fn no_division_is_dropped(
        (a, b) in (100u32..999, 2u32..99),
        form in "(e = )?(A|\\(A\\)|\\(A ?\\+ ?0\\)) {0,2}// {0,2}(B|\\(B\\))[,;]?( # x)?",
    ) {
        let file = form.replace('A', &a.to_string()).replace('B', &b.to_string());
        if let Ok((targets, _)) = read(file.as_bytes()) {
            prop_assert_eq!(targets, (a / b).to_string(), "{}", file);
        }
    }
}
