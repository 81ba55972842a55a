//! Certificates verify, and broken ones do not.

use ls_check::*;
use ls_core::Budget;
use ls_interchange::SquareStructure;
use ls_structure::Reduction;
use ls_testing::{Samples, thesis_grid, thesis_grids};
use serde_json::{Value, json};

fn certificate(set: &CriticalSet) -> Value {
    serde_json::to_value(set.certificate(&Budget::unlimited()).unwrap()).unwrap()
}

fn random_set(order: usize, samples: &mut Samples) -> CriticalSet {
    let square = samples.square(order);
    let structure = SquareStructure::new(&square);
    let mut set = Reduction::of_all(&structure);
    let meter = &mut Budget::unlimited().meter();
    set.try_each((0..3 * order * order).map(|_| samples.number(0..=order * order - 1)), meter)
        .unwrap();
    CriticalSet::reduced(set, meter).unwrap()
}

fn is_valid(json: &Value) -> bool {
    serde_json::from_value::<Certificate>(json.clone())
        .is_ok_and(|certificate| certificate.verify().is_ok())
}

#[test]
fn the_certificates_of_real_sets_verify() {
    let printed = thesis_grids().into_iter().filter_map(|grid| check(&grid.grid).ok());
    let mut samples = Samples::new(1);
    let random = (1..=11).map(|n| random_set(n, &mut samples));
    for set in printed.chain(random) {
        assert_eq!(set.certificate(&Budget::unlimited()).unwrap().verify(), Ok(set));
    }
}

#[test]
fn a_stored_certificate_of_version_1_verifies() {
    let mut stored: Value =
        serde_json::from_str(include_str!("../certificate-version-1.json")).unwrap();
    assert!(is_valid(&stored));
    stored["version"] = json!(3);
    assert!(
        serde_json::from_value::<Certificate>(stored)
            .unwrap()
            .verify()
            .unwrap_err()
            .to_string()
            .contains("versions 1 and 2, not 3")
    );
}

/// The pointer to every number in a value.
fn numbers(value: &Value, path: String) -> Vec<String> {
    match value {
        Value::Number(_) => vec![path],
        Value::Array(items) => {
            items.iter().enumerate().flat_map(|(i, v)| numbers(v, format!("{path}/{i}"))).collect()
        }
        Value::Object(fields) => {
            fields.iter().flat_map(|(k, v)| numbers(v, format!("{path}/{k}"))).collect()
        }
        _ => Vec::new(),
    }
}

#[test]
fn any_dropped_step_or_changed_number_is_rejected() {
    let weak = check(&"0.2.......5..3.5.434.1.......15.40..".parse().unwrap()).unwrap();
    for whole in
        [certificate(&weak), certificate(&check(&thesis_grid("app1/order-7/size-25")).unwrap())]
    {
        let mates = (0..whole["witnesses"].as_array().unwrap().len())
            .map(|i| format!("/witnesses/{i}/mate"));
        for list in
            mates.chain(["/witnesses", "/derivation", "/rows", "/completion"].map(String::from))
        {
            for index in 0..whole.pointer(&list).unwrap().as_array().unwrap().len() {
                let mut broken = whole.clone();
                broken.pointer_mut(&list).unwrap().as_array_mut().unwrap().remove(index);
                assert!(!is_valid(&broken), "without {list}/{index}");
            }
        }
        for pointer in numbers(&whole, String::new()) {
            for other in (0..8)
                .chain([u64::MAX])
                .filter(|&other| whole.pointer(&pointer) != Some(&json!(other)))
            {
                let mut broken = whole.clone();
                *broken.pointer_mut(&pointer).unwrap() = json!(other);
                // Another item may have run out of options too, and then the proof still stands.
                assert!(
                    !is_valid(&broken) || pointer.contains("contradiction") && other < 7,
                    "{pointer} = {other}"
                );
            }
        }
    }
}

#[test]
fn a_case_cannot_stay_open_or_be_closed_without_cause() {
    let mut forged = certificate(&check(&"0./..".parse().unwrap()).unwrap());
    forged["derivation"][0] = json!({"assume": forged["derivation"][0]["force"]["entry"]});
    assert!(!is_valid(&forged));
    for item in [[0, 0], [1, 0], [1, 1]] {
        let mut closed = forged.clone();
        closed["derivation"].as_array_mut().unwrap().push(json!({"contradiction": {"cell": item}}));
        assert!(!is_valid(&closed));
    }
}
