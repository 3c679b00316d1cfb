//! The wrapper, without a browser. The page's own tests are in `page/tests`.

use minchain::Limits;
use minchain_web::Session;
use serde_json::{Value, json};

fn ask(session: &mut Session, call: &str, fields: Value) -> Value {
    let question = json!({ "call": call, "fields": fields }).to_string();
    serde_json::from_str(&session.ask(&question, &Limits::default())).unwrap()
}

#[test]
fn targets_are_read_as_people_type_them() {
    let session = &mut Session::default();
    for (text, targets) in [
        ("2^4 - 1", json!(["15"])),
        ("23 41 67", json!(["23", "41", "67"])),
        ("23, 41, 67", json!(["23", "41", "67"])),
        ("2^3 - 1; 2^4 - 1", json!(["7", "15"])),
    ] {
        let reply = ask(session, "find", json!({ "target": text }));
        assert_eq!(reply["answer"]["solutions"][0]["targets"], targets, "{reply}");
    }
    let unfinished = ask(session, "find", json!({ "target": "2^16 +1 3" }));
    assert_eq!(unfinished["refusal"]["field"], "target", "{unfinished}");
}

#[test]
fn a_refusal_names_its_field() {
    let session = &mut Session::default();
    for (fields, field, is_too_large) in [
        (json!({ "target": "15", "max-depth": "2" }), "max-depth", false),
        (json!({ "target": "15", "square-cost": "cheap" }), "square-cost", false),
        (json!({ "target": "15", "modulo": "2^" }), "modulo", false),
        (
            json!({ "target": "15", "ops": "add-mul", "max-temporaries": "3" }),
            "max-temporaries",
            false,
        ),
        (json!({ "target": "0" }), "target", false),
        (json!({ "target": "2^5000" }), "target", true),
        (json!({ "target": "2^50 - 3", "exact": "true" }), "target", true),
    ] {
        let refusal = &ask(session, "find", fields)["refusal"];
        assert_eq!(
            (&refusal["field"], &refusal["is_too_large"]),
            (&field.into(), &is_too_large.into())
        );
    }
}

#[test]
fn pages_of_chains_follow_each_other() {
    let session = &mut Session::default();
    let mut chains = Vec::new();
    for page in 1..=7 {
        let answer =
            &ask(session, "all", json!({ "target": "29", "page": page.to_string() }))["answer"];
        assert_eq!(
            (&answer["count"]["chains"], &answer["count"]["has_more"]),
            (&"132".into(), &(page < 7).into())
        );
        chains.extend(
            answer["solutions"].as_array().unwrap().iter().map(|it| it["values"].to_string()),
        );
    }
    chains.sort();
    chains.dedup();
    assert_eq!(chains.len(), 132);
}
