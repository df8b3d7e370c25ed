//! Table files give the right numbers, or a refusal that names the line and the cause.

use lanefill::ErrorKind;
use lanefill::registry::{LawSpec, MAX_FILE_BYTES, MAX_FILE_CELLS, Value, table_from_bytes};

#[track_caller]
fn read(file: impl AsRef<[u8]>, name: &str) -> Value {
    let file = file.as_ref();
    table_from_bytes(file, name).unwrap_or_else(|error| panic!("{}: {error}", file.escape_ascii()))
}

#[track_caller]
fn refuses(file: impl AsRef<[u8]>, name: &str, expected: &str) {
    let (shown, outcome) = (file.as_ref().escape_ascii(), table_from_bytes(file.as_ref(), name));
    let is_expected =
        |error: &lanefill::Error| error.kind() == ErrorKind::File && error.to_string().contains(expected);
    assert!(outcome.as_ref().is_err_and(is_expected), "{shown:.300} gave {outcome:?}, not {expected}");
}

#[test]
fn every_layout_gives_the_same_list() {
    for file in [
        "0.5\n2\n1250.25",
        "0.5,2,1250.25,\n",
        "  0.5   2 \t1250.25 \n",
        "0,5 2 1250,25\n",
        "\u{feff}weights\r\n0.5\r\n\r\n2\r\n1250.25\r\n\x1a",
        "Gewicht\r0,5\r2\r1250,25\r",
        "Table 1\n0.5 2 1250.25\n",
        "Weights, draft\n\n0.5, 2, 1250.25\n",
        "Survey 2024\nname,share\n\"Smith, J\",0.5\n\"two\nlines\",2\nc,\"1,250.25\"\n",
        "sep=;\nTitel;\n;\na;0,5\nb;2\nc;1.250,25\n",
        "Year,2024\n\nvalue,Weight (kg),note\n7,0.5,\n8,2,new\n9,1250.25,\n",
        "a\tb\tc\n50%\t200 %\t1\u{a0}250.25\n",
        "values|1|2|3\nWeights:|.5|+2e0|1'250.25\n",
        "big apple 0.5\npear 2\nfig 1250.25\n",
        "1\t0.5\n2\t2\n3\t1250.25\n",
        "id,p\n17,0.5\n4,2\n9,1250.25\n",
        "name,2024\na,0.5\nb,2\nc,1250.25\n",
        ",0\n0,0.5\n1,2.0\n2,1250.25\n",
        "\"values\" \"weights\"\n\"1\" 5 0.5\n\"2\" 6 2\n\"3\" 7 1250.25\n",
        "# values weights\n5 5e-1\n# 6 1\n6 2\n7 1250.25\n",
        ",,\n,,0.5\n,,2\n,,1250.25\n",
        "2024-01-01,0.5\n2024-01-02,2\n2024-01-03,1250.25\n",
    ] {
        assert_eq!(read(file, "weights"), Value::Reals(vec![0.5, 2.0, 1250.25]), "{file:?}");
    }
}

#[test]
fn every_layout_gives_the_same_matrix() {
    for file in [
        "4,-1.5\n-1.5,2\n",
        "Covariance\n\n4 \u{2212}1.5\n-1.5 2\n",
        ";x;y\r\nx;4;-1,5\r\ny;-1,5;2\r\n",
        "    x    y\nx   4 -1.5\ny -1.5   2\n",
        ",0,1\n0,4,-1.5\n1,-1.5,2\n",
        "1,4,-1.5\n2,-1.5,2\n",
        "term,1y,2y,note\n1y,4,-1.5,checked\n2y,-1.5,2,\n",
    ] {
        assert_eq!(read(file, "cov"), Value::Matrix(vec![vec![4.0, -1.5], vec![-1.5, 2.0]]), "{file:?}");
    }
}

#[test]
fn every_encoding_gives_the_same_list() {
    let text = "größe\tweights\r\né\t1\u{a0}000\r\nü\t2\r\n";
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        mark.encode_utf16().chain(text.encode_utf16()).flat_map(bytes).collect()
    };
    let mut files = vec![text.chars().map(|c| c as u8).collect()];
    for mark in ["", "\u{feff}"] {
        files.extend([
            utf16(mark, u16::to_le_bytes),
            utf16(mark, u16::to_be_bytes),
            [mark, text].concat().into(),
        ]);
    }
    for file in files {
        assert_eq!(read(file, "weights"), Value::Reals(vec![1000.0, 2.0]));
    }
}

#[test]
fn other_numbers_settle_a_doubtful_mark() {
    for (file, expected) in [
        ("1.234\n0.5\n", [1.234, 0.5]),
        ("1.234\n2.500\n", [1.234, 2.5]),
        ("a,1.234\nb,5\n", [1.234, 5.0]),
        ("a;1.234\nb;0,5\n", [1234.0, 0.5]),
        ("a;1,234\nb;0,5\n", [1.234, 0.5]),
        ("weights;x\n1,234;0,5\n7;1\n", [1.234, 7.0]),
        ("weights\n1,5\n2,25\n", [1.5, 2.25]),
        ("0,5\n0,25\n", [0.5, 0.25]),
        ("i,weights\n1,5\n2,25\n", [5.0, 25.0]),
        ("1,5\n", [1.0, 5.0]),
        ("0.7%\n99.3%\n", [0.007, 0.993]),
    ] {
        assert_eq!(read(file, "weights"), Value::Reals(expected.into()), "{file:?}");
    }
}

#[test]
fn values_are_exact_integers_if_all_are_whole() {
    assert_eq!(
        read("-1.0\n1e3\n9007199254740993\n", "values"),
        Value::Integers(vec![-1, 1000, (1 << 53) + 1])
    );
    assert_eq!(read("1\n2.5\n", "values"), Value::Reals(vec![1.0, 2.5]));
}

#[test]
fn what_could_be_misread_is_refused() {
    for (file, expected) in [
        ("a;7\nb;1.234\n", "line 2: `1.234` may mean 1.234 or 1234"),
        ("987\n1.234\n", "line 2: `1.234` may mean"),
        ("a,\"1,234\"\nb,5\n", "line 1: `1,234` may mean"),
        ("a;0,5\nb;0.5\n", "line 2: `0.5` and `0,5` on line 1 have different decimal marks"),
        ("1,5\n2,7\n3,1\n", "line 1: the comma in `1,5` may separate"),
        ("a 0,5\nb 1,5\n", "line 1: the comma in `a 0,5` may separate"),
        ("1 234\n2 345\n3 456\n", "line 1: the space in `1 234` may separate"),
        ("O.5\n1\n2\n", "line 1: `O.5` may be a heading or a mistyped number"),
        ("about 5\n1\n2\n", "line 1: `about 5` may be a heading"),
        ("weights\n#N/A\n1\n2\n", "line 2: `#N/A` may be a heading"),
        ("name,weights\na,none yet\nb,2\n", "line 2: column 2 has `none yet`"),
        ("[1, 2, 3]\n", "line 1: `[1` may be a label"),
        ("a,\nb,2\nc,3\n", "line 1: `a` may be a title or a row without its number"),
        ("1\r\n\r\n2\r\nnan\r\n", "line 4: column 1 has `nan`"),
        ("1\n1e999\n", "line 2: column 1 has `1e999`"),
        ("1\n\"\"\n2\n", "line 2: the cell is empty"),
        ("1,,3\n", "line 1: column 2 is empty"),
        (",2,3\n", "line 1: column 1 is empty"),
        ("a,b,c\n1,2,\n", "line 2: column 3 is empty"),
        ("x,y\n1,5\n2,6\n3,7\n", "line 2: column 1 (`1`) and column 2 (`5`) could both be weights"),
        ("5,$1\n9,$2\n", "could both be weights"),
        ("name,weights\na,2\nb,1,5\n", "line 3: column 2 (`2`) and column 3 (`5`)"),
        ("weights,weight\n1,2\n3,4\n", "line 1: two columns are named `weights`"),
        ("a,1\nb,2\nTotal,3\n", "line 3: this row looks like a total"),
        ("Survey 2024\n\napple 3\npear 5\n", "line 1: this line may be a title"),
        ("Year,2024\n\napple,3\npear,5\n", "line 1: this line may be a title"),
        ("a,1\nb,2\n,3\n", "line 3: only this row has no label"),
        ("1,a\n2,\"b\n3,c\n", "line 2: a quote opens here"),
        ("weights\n", "no cell in it is a number"),
        ("", "empty"),
        ("PK\x03\x04", "workbook"),
    ] {
        refuses(file, "weights", expected);
    }
    refuses("1\t0.5\n2\t0.2\n3\t0.3\n", "values", "could both be values");
    refuses("name,weights\na,1\nb,2\n", "values", "line 1: the header names weights");
    refuses("1\n0.5,1\n", "cov", "line 1: column 2 is empty");
}

#[test]
fn long_tables_cross_chunks() {
    let numbers: Vec<f64> = (0..30_000).map(|i| f64::from(i) + 0.25).collect();
    for between in ["\r\n", ", ", "   ", ";", "\té\n"] {
        let file = numbers.iter().map(f64::to_string).collect::<Vec<_>>().join(between);
        assert!(read(file, "weights") == Value::Reals(numbers.clone()), "{between:?}");
    }
    refuses("1\r\n".repeat(70_000) + "x", "weights", "line 70001:");
}

#[test]
fn limits_are_refusals() {
    refuses("\n".repeat(MAX_FILE_CELLS + 1), "weights", "at most 50000000 cells");
    refuses("1".repeat(1 << 17), "weights", "line 1: a cell may have at most");
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(MAX_FILE_BYTES + 1).unwrap();
    let refusal =
        |path: &str| LawSpec::parse_with_files(&format!("discrete(@'{path}')")).unwrap_err().to_string();
    assert!(refusal(file.path().to_str().unwrap()).ends_with("at most 1073741824 bytes"));
    if cfg!(unix) {
        assert!(refusal("/dev/zero").starts_with("weights=@/dev/zero: line 1: the file is not text"));
    }
}

#[test]
fn one_file_gives_two_parameters_and_only_on_request() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("prizes (new), 2.csv");
    std::fs::write(&path, "values;weights\n10;0,75\n-5;0,25\n").unwrap();
    let text = format!("discrete(weights=@\"{0}\", values=@\"{0}\")", path.display());
    assert_eq!(LawSpec::parse_with_files(&text), "discrete([0.75, 0.25], [10, -5])".parse());
    assert_eq!(text.parse::<LawSpec>().unwrap_err().kind(), ErrorKind::File);
    std::fs::remove_file(path).unwrap();
    assert!(
        LawSpec::parse_with_files(&text).unwrap_err().to_string().contains("2.csv: cannot open the file")
    );
}
