//! Models in a law's text, and their files.

use std::fs;

use lanefill::model::Model;
use lanefill::registry::LawSpec;
use lanefill::{Error, ErrorKind};
use lanefill_tests::{law, model, model_path};
use tempfile::TempDir;

use crate::support::{refusal, values};

/// The first row of a text's law.
fn row(text: &str) -> Result<Vec<f64>, Error> {
    let law = LawSpec::parse_with_files(text)?.build()?;
    Ok(values(&law, law.dim()))
}

/// [`row`] for a text in which `FILE` is a file of these bytes.
fn row_with_file(text: &str, bytes: impl AsRef<[u8]>) -> Result<Vec<f64>, Error> {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("file");
    fs::write(&path, bytes).unwrap();
    row(&text.replace("FILE", &format!("\"{}\"", path.display())))
}

#[test]
fn a_text_a_file_and_a_source_give_one_law() {
    let path = model_path("claims");
    let text = format!("Model(@\"{path}\", rate=2.5, function=claims, max_steps=1e6)");
    let spec = LawSpec::parse_with_files(&text).unwrap();
    let expected: Vec<f64> = values(&model("claims").given("rate", 2.5).unwrap(), 2000);
    assert!(values::<f64>(&spec.build().unwrap(), 2000) == expected);
    let read = Model::from_file(&path, Some("claims")).unwrap();
    assert!(values::<f64>(&read.given("rate", 2.5).unwrap(), 2000) == expected);

    // What it displays needs no file.
    let again: LawSpec = spec.to_string().parse().unwrap();
    assert!(again == spec && values::<f64>(&again.build().unwrap(), 2000) == expected);
    assert_eq!(refusal(text.parse::<LawSpec>(), "parse_with_files").kind(), ErrorKind::File);
    refusal(row(&format!("model(@\"{path}\")")), "claims");
}

#[test]
fn every_kind_of_parameter_arrives_and_displays_as_itself() {
    // An array that is made from an integer holds integers, so it drops the half.
    let kind = "import numpy as np\ndef f(rng, x):\n a = np.full(1, x)\n a[0] = 0.5\n return a";
    let cases: [(&str, &str, &[f64]); 11] = [
        (kind, "2", &[0.0]),
        (kind, "2.0", &[0.5]),
        (kind, "2e3", &[0.5]),
        ("def f(rng, x): return x", "-2^10", &[-1024.0]),
        ("def f(rng, x): return x", "-inf", &[f64::NEG_INFINITY]),
        ("def f(rng, x): return 3 if x else 4", "false", &[4.0]),
        ("def f(rng, x): return x[x[0]]", "[2, 5, 7]", &[7.0]),
        ("def f(rng, x): return x[1] * 2", "[[1, 2], [3, 4.5]]", &[6.0, 9.0]),
        ("def f(rng, x): return x[x[0, 0], 0]", "[[1], [6]]", &[6.0]),
        ("def f(rng, x): return 1 if x == \"it's\" else 2", "'it''s'", &[1.0]),
        ("def f(rng, x): return rng.sample(x)", "integers(7, 7)", &[7.0]),
    ];
    for (source, value, expected) in cases {
        let text = format!("model(\"{}\", x={value})", source.replace('"', "\"\""));
        assert_eq!(row(&text).as_deref(), Ok(expected), "{text}");
        let spec: LawSpec = text.parse().unwrap();
        assert_eq!(spec.to_string().parse(), Ok(spec), "{text}");
    }
    let with_law = Model::new("def f(rng, x): return rng.sample(x).sum()", None).unwrap();
    let counts = with_law.given("x", law("multinomial(9, [0.5, 0.25, 0.25])")).unwrap();
    assert_eq!(values::<f64>(&counts, 3), [9.0; 3]);
}

#[test]
fn a_table_file_is_a_list_or_a_matrix() {
    let text = "model('def f(rng, rates): return rates[-1] * 2, len(rates)', rates=@FILE)";
    let cases: [(&str, &[f64]); 6] = [
        ("1\n2.5\n4\n", &[8.0, 3.0]),
        ("1,2.5,4\n", &[8.0, 3.0]),
        ("\u{feff}age;Rate\r\n20;0,5\r\n30;0,25\r\n", &[0.5, 2.0]),
        ("4,1\n1,9\n", &[2.0, 18.0, 2.0]),
        ("0.5 1 2\n3 4 5\n", &[6.0, 8.0, 10.0, 2.0]),
        (",tin,oil\nmay,9,1\njune,1,4\njuly,2,3\n", &[4.0, 6.0, 3.0]),
    ];
    for (table, expected) in cases {
        assert_eq!(row_with_file(text, table).as_deref(), Ok(expected), "{table:?}");
    }
    refusal(row_with_file(text, "0,5\n0,25\n"), "a list or a matrix");
    refusal(row_with_file(text, "1;5\n2;7\n3;9\n"), "a list or a matrix");
    refusal(row_with_file(text, ""), "rates=@");
}

#[test]
fn a_source_file_may_be_saved_as_editors_save_it() {
    let source = "# Caf\u{e9}\ndef f(rng):\n\tco\u{fb}t = 2\n\treturn co\u{fb}t\n";
    for saved in
        [source.to_owned(), format!("\u{feff}{}", source.replace('\n', "\r\n")), source.trim().to_owned()]
    {
        assert_eq!(row_with_file("model(@FILE)", &saved), Ok(vec![2.0]), "{saved:?}");
    }
}

#[test]
fn a_file_that_is_no_source_is_refused_with_its_cause() {
    let source = "def f(rng):\n    return 1 # caf\u{e9}\n";
    let utf_16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let files = [
        (Vec::new(), "empty"),
        (b"\xef\xbb\xbf \r\n".to_vec(), "empty"),
        (source.chars().map(|c| c as u8).collect(), "line 2 has the byte 0xe9"),
        (utf_16(source), "UTF-16"),
        (utf_16(&format!("\u{feff}{source}")), "UTF-16"),
        (b"\x7fELF\x02\x01\x01\0".to_vec(), "not text"),
        (vec![b'#'; 17 << 20], "limit"),
    ];
    for (bytes, cause) in files {
        assert_eq!(refusal(row_with_file("model(@FILE)", bytes), cause).kind(), ErrorKind::File);
    }
    refusal(Model::from_file(model_path("absent"), None), "absent.py: cannot open");
    refusal(Model::from_file(env!("CARGO_MANIFEST_DIR"), None), "a directory");
    refusal(row_with_file("model(@FILE)", "x = 1\n"), "rng");
    refusal(row_with_file("model(@FILE)", "\ndef f(rng):\n    print(1)\n    return 1\n"), "file, line 3");
}

#[test]
fn a_malformed_text_is_refused_with_its_cause() {
    let cases = [
        ("model", "needs its source"),
        ("model()", "needs its source"),
        ("model(epidemic.py)", "model(@epidemic.py)"),
        ("model(x=1)", "source first"),
        ("model('def f(rng): return 1)", "never closed"),
        ("model(SOURCE, 3)", "name=value"),
        ("model(SOURCE, x=1, x=2)", "x is given twice"),
        ("model(SOURCE, function=f, function=f)", "function is given twice"),
        ("model(SOURCE, x=)", "a number"),
        ("model(SOURCE, x=call)", "in quotes for x"),
        ("model(SOURCE, x=gama(2))", "did you mean `gamma`"),
        ("model(SOURCE, x=gamma(-2))", "x: gamma"),
        ("model(SOURCE, x=[1, [2]])", "a number for x"),
        ("model(SOURCE, x=[[1], 2])", "a row"),
        ("model(SOURCE, x=[[1], [2, 3]])", "rows of one length"),
        ("model(SOURCE, x=2^60)", "2^53"),
        ("model(SOURCE, x=100000000000000000000)", "2^53"),
        ("model(SOURCE, x=1, max_steps=0)", "at least 1"),
        ("model(SOURCE, x=1, max_steps=2.5)", "a whole number"),
        ("model(SOURCE, x=1, function=absent)", "absent"),
        ("model(SOURCE, x=1, betta=2)", "betta"),
    ];
    for (text, cause) in cases {
        refusal(row(&text.replace("SOURCE", "'def f(rng, x): return x'")), cause);
    }
}
