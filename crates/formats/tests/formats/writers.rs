//! The exact output of each format.

use minchain_core::{Costs, Count, LengthTable, Ops, Solution, Stats, Stop};
use minchain_formats::{Format, Writer};
use serde::Serialize;
use serde_json::{Value, json};

use crate::support::{assert_says, bytes, fifteen, listed, text};

#[test]
fn a_solution() {
    let written = |format| text(format, |writer| writer.solution(&fifteen(), None));
    let json = concat!(
        r#"{"target":"15","ops":"add","length":5,"cost":5,"lower_bound":5,"optimal":true,"#,
        r#""stop":"proved","squarings":3,"multiplications":2,"depth":5,"#,
        r#""chain":["1","2","3","6","12","15"],"steps":[{"op":"add","left":0,"right":0},"#,
        r#"{"op":"add","left":1,"right":0},{"op":"add","left":2,"right":2},"#,
        r#"{"op":"add","left":3,"right":3},{"op":"add","left":4,"right":2}]}"#,
        "\n"
    );
    assert_eq!(written(Format::Json), json);
    assert_eq!(
        written(Format::Csv),
        "target,ops,length,cost,lower_bound,optimal,stop,squarings,multiplications,depth,chain,steps\n\
         15,add,5,5,5,true,proved,3,2,5,1 2 3 6 12 15,0+0 1+0 2+2 3+3 4+2\n"
    );
    assert_eq!(written(Format::Bfile), "15 5\n");
    assert_eq!(written(Format::Acc), "_11 = (1 << 1) + 1\nreturn (_11 << 2) + _11\n");
    assert_says(
        written(Format::Dot),
        "n5 [label=\"15\", peripheries=2];\n  n0 -> n1 [style=bold];",
    );

    let mut expected: Value = serde_json::from_str(json).unwrap();
    expected["version"] = 1.into();
    let cbor = bytes(Format::Cbor, |writer| writer.solution(&fifteen(), None));
    assert_eq!(ciborium::from_reader::<Value, _>(&cbor[..]).unwrap(), expected);
}

#[test]
fn a_sequence_with_costs_and_stats() {
    let costs = Costs::new(1.into(), "0.8".parse().unwrap()).unwrap();
    let chain = fifteen().chain().clone();
    let solution =
        Solution::new(vec![6u8.into(), 15u8.into()], Ops::Add, chain, costs, 20, Stop::TimeLimit);
    let solution = solution.unwrap().with_stats(Stats::from_iter([("pops", 7)]));
    let written = |format| text(format, |writer| writer.sequence(&solution, Some(0.5)));
    assert_says(
        written(Format::Json),
        r#"{"targets":["6","15"],"ops":"add","length":5,"cost":4.4,"lower_bound":4,"#,
    );
    assert_says(written(Format::Json), r#""stats":{"seconds":0.5,"pops":7}}"#);
    assert_says(written(Format::Csv), "\n6 15,add,5,4.4,4,false,time-limit,");
    assert_says(written(Format::Csv), ",seconds=0.5 pops=7\n");
}

#[test]
fn what_is_not_proved_is_marked() {
    let unproved = listed(&[1, 2, 3, 4], Ops::Add, &[]);
    assert!(
        text(Format::Bfile, |writer| writer.solution(&unproved, None))
            .starts_with("# 4: at most 3")
    );

    let counts = [Count::new(29, 7, 132, Stop::Proved), Count::new(47, 8, 9, Stop::TimeLimit)];
    let written = |format| {
        text(format, |writer| counts.iter().try_for_each(|count| writer.count(count, None)))
    };
    assert_eq!(
        written(Format::Json),
        "{\"target\":\"29\",\"length\":7,\"count\":\"132\"}\n\
         {\"target\":\"47\",\"length\":8,\"count\":\"9\",\"stop\":\"time-limit\"}\n"
    );
    assert_eq!(
        written(Format::Csv),
        "target,length,count,stop\n29,7,132,proved\n47,8,9,time-limit\n"
    );
    assert_eq!(written(Format::Bfile), "29 132\n# 47: at least 9, not proved (time-limit)\n");
}

#[test]
fn a_table_with_gaps() {
    let unknown = LengthTable::UNKNOWN;
    let table = LengthTable::new(6, vec![3, unknown, 3, unknown], Stop::TimeLimit);
    let written = |format| text(format, |writer| writer.table(&table));
    assert_eq!(written(Format::Csv), "target,length\n6,3\n7,\n8,3\n");
    assert_eq!(
        written(Format::Bfile),
        "6 3\n# incomplete (time-limit): from 7 on, unproved lengths are left out\n8 3\n"
    );
    let rows: Vec<Value> =
        written(Format::Json).lines().map(|line| line.parse().unwrap()).collect();
    let gap = json!({"target": "7", "length": null, "stop": "time-limit"});
    assert_eq!(
        rows,
        [json!({"target": "6", "length": 3}), gap, json!({"target": "8", "length": 3})]
    );
}

#[test]
fn a_long_table_is_whole_and_compact() {
    let table = LengthTable::new(1, vec![20; 50_000], Stop::Proved);
    let expected: String = (1..=50_000).map(|n| format!("{n} 20\n")).collect();
    assert_eq!(text(Format::Bfile, |writer| writer.table(&table)), expected);
    assert!(bytes(Format::Cbor, |writer| writer.table(&table)).len() < 50_100);
}

#[test]
fn text_stays_text_in_csv() {
    #[derive(Serialize)]
    struct Named {
        file: &'static str,
        line: Option<u8>,
        change: i8,
    }
    let record = Named { file: "=cmd(\"a\",b)", line: None, change: -1 };
    assert_eq!(
        text(Format::Csv, |writer| writer.record(&record)),
        "file,line,change\n\"'=cmd(\"\"a\"\",b)\",,-1\n"
    );
}

#[test]
fn a_refusal_writes_nothing_and_says_why() {
    let multiplies = listed(&[1, 2, 3, 9], Ops::AddMul, &[]);
    let sequence = listed(&[1, 2, 3], Ops::Add, &[2, 3]);
    for (format, solution, part) in [
        (Format::Acc, &multiplies, "no product"),
        (Format::Rust, &multiplies, "product of two exponents"),
        (Format::Bfile, &sequence, "cannot hold a sequence"),
    ] {
        let mut writer = Writer::new(Vec::new(), format);
        assert_says(writer.solution(solution, None).unwrap_err(), part);
        assert!(writer.into_inner().is_empty());
    }
    let mut writer = Writer::new(Vec::new(), Format::Python);
    writer.solution(&fifteen(), None).unwrap();
    assert_says(writer.solution(&fifteen(), None).unwrap_err(), "only one chain");
}

#[test]
fn new_fields_come_last() {
    let solution = listed(&[1, 2, 4, 8], Ops::Add, &[]).with_modulus(3u8.into(), 5u8.into());
    let solution = solution.unwrap().with_max_depth(4).unwrap().with_max_temporaries(2).unwrap();
    let written = |format| text(format, |writer| writer.solution(&solution, Some(0.5)));
    assert_says(
        written(Format::Csv),
        ",steps,stats,max_depth,exponent,modulus,temporaries\n3,add,",
    );
    assert_says(
        written(Format::Json),
        r#""max_depth":4,"exponent":"8","modulus":"5","temporaries":1}"#,
    );
    assert_says(written(Format::Python), "# Exponent: 8\n# It stands for 3 only where x^5 = 1.\n");
    assert_says(written(Format::Dot), "[label=\"8\", peripheries=2]");
}

#[test]
fn a_script_that_subtracts() {
    let script = |values| {
        text(Format::Acc, |writer| writer.solution(&listed(values, Ops::AddSub, &[]), None))
    };
    assert_eq!(
        script(&[1, 2, 3, 6, 12, 24, 48, 47]),
        "_11 = (1 << 1) + 1\nreturn (_11 << 4) - 1\n"
    );
}
