//! Any bytes are refused in one line, or give finite numbers: at least one, and in rows of one length.

#![no_main]

use lanefill::ErrorKind;
use lanefill::registry::{Value, table_from_bytes};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let is_sound = |list: &Vec<f64>| !list.is_empty() && list.iter().all(|x| x.is_finite());
    for name in ["weights", "values", "cov"] {
        match table_from_bytes(bytes, name) {
            Ok(Value::Reals(list)) => assert!(name != "cov" && is_sound(&list)),
            Ok(Value::Integers(list)) => assert!(name == "values" && !list.is_empty()),
            Ok(Value::Matrix(rows)) => {
                assert!(name == "cov" && !rows.is_empty());
                assert!(rows.iter().all(|row| is_sound(row) && row.len() == rows[0].len()));
            }
            Ok(other) => panic!("{name} came out as {other}"),
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::File);
                assert!(!error.to_string().contains(char::is_control), "{error}");
            }
        }
    }
});
