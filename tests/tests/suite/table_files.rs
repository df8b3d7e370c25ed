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

/// A law whose first and second parameters come from these files. They are named in the reverse order.
fn from_files(law: &str, names: [&str; 2], files: [&str; 2]) -> Result<LawSpec, lanefill::Error> {
    let folder = tempfile::tempdir().unwrap();
    let [first, second] = [0, 1].map(|i| {
        let path = folder.path().join(names[i]);
        std::fs::write(&path, files[i]).unwrap();
        format!("{}=@'{}'", names[i], path.display())
    });
    LawSpec::parse_with_files(&format!("{law}({second}, {first})"))
}

fn discrete(weights: &str, values: &str) -> Result<LawSpec, lanefill::Error> {
    from_files("discrete", ["weights", "values"], [weights, values])
}

fn normal(mean: &str, name: &str, matrix: &str) -> Result<LawSpec, lanefill::Error> {
    from_files("multivariate-normal", ["mean", name], [mean, matrix])
}

#[track_caller]
fn assert_refused(outcome: Result<LawSpec, lanefill::Error>, expected: &[&str]) {
    let error = outcome.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::File);
    assert!(expected.iter().all(|part| error.to_string().contains(part)), "{error} lacks {expected:?}");
}

const WEIGHTS: &str = "name,weights\noil,1\ntin,2\ngas,3\n";
const MEAN: &str = "name,mean\noil,5\ntin,70\ngas,-1\n";

#[test]
fn two_lists_are_matched_by_their_labels() {
    for (weights, values) in [
        (WEIGHTS, "name,values\ntin,20\ngas,30\noil,10\n"),
        (WEIGHTS, "tin 20\ngas 30\noil 10\n"),
        (WEIGHTS, "20;tin\n30;gas\n10;oil\n"),
        (WEIGHTS, "tin,gas,oil\n20,30,10\n"),
        (WEIGHTS, "# tin gas oil\n20 30 10\n"),
        (WEIGHTS, ",tin,gas,oil\ncost,7,8,9\nvalues,20,30,10\n"),
        (WEIGHTS, "values,20,30,10\nname,tin,gas,oil\n"),
        ("oil\ttin\tgas\n1\t2\t3\n", "tin,20\ngas,30\noil,10\n"),
        (WEIGHTS, "tin,gas,oil\n(kg),(kg),(kg)\n20,30,10\n"),
        // Spelling.
        ("café,1\ncafe,2\nthé,3\n", "cafe,20\nthe\u{301},30\ncafe\u{301},10\n"),
        (WEIGHTS, " TIN ,20\nGas (USD),30\nOil:,10\n"),
        ("crude oil 1\ntin 2\nnatural gas 3\n", "tin,20\nnatural_gas,30\nCrude\u{a0} Oil,10\n"),
        ("a,1\nA,2\noil,3\n", "A,20\na,10\nOil,30\n"),
        ("A+,1\nA,2\nA-,3\n", "A,20\nA-,30\nA+,10\n"),
        // Numbers as labels.
        ("id,weights\n17,1\n4,2\n9,3\n", "id,values\n004,20\n009,30\n017,10\n"),
        (",weights\n0,1\n1,2\n2,3\n", ",values\n1,20\n2,30\n0,10\n"),
        ("year,weights\n2020,1\n2021,2\n2022,3\n", "Year,values\n2021,20\n2022,30\n2020,10\n"),
        ("id,7,8,5\nweights,1,2,3\n", "id,values\n8,20\n5,30\n7,10\n"),
        // Several columns of labels.
        (",name,weights\n0,oil,1\n1,tin,2\n2,gas,3\n", ",name,values\n0,tin,20\n1,gas,30\n2,oil,10\n"),
        ("id,name,weights\n7,a,1\n8,a,2\n5,b,3\n", "id,name,values\n8,a,20\n5,b,30\n7,a,10\n"),
        ("id,name,weights\n7,a,1\n8,a,2\n5,b,3\n", "id,name,values\n8,a,20\n7,a,10\n5,b,30\n"),
        ("east,oil,1\neast,tin,2\nwest,oil,3\n", "east,tin,20\nwest,oil,30\neast,oil,10\n"),
        (WEIGHTS, "kind,name,values\nmetal,tin,20\nfuel,gas,30\nfuel,oil,10\n"),
    ] {
        assert_eq!(discrete(weights, values), "discrete([1, 2, 3], [10, 20, 30])".parse(), "{values:?}");
    }
    assert_eq!(discrete("a,1\nb,2\n", "b,0.5\na,7\n"), "discrete([1, 2], [7, 0.5])".parse());
}

#[test]
fn labels_that_do_not_disagree_keep_the_order_of_the_file() {
    for (weights, values) in [
        (WEIGHTS, "10\n20\n30\n"),
        ("1\n2\n3\n", "tin,10\ngas,20\noil,30\n"),
        (WEIGHTS, "Öl,10\nZinn,20\nErdgas,30\n"),
        (WEIGHTS, "oil,10\nZinn,20\ngas,30\n"),
        ("a,1\na,2\nb,3\n", "a,10\nA,20\nb,30\n"),
        (",weights\n0,1\n1,2\n2,3\n", ",values\n1,10\n2,20\n3,30\n"),
        ("id,weights\n0,1\n1,2\n2,3\n", "id,values\n1,10\n2,20\n3,30\n"),
        (",weights\n0,1\n2,2\n5,3\n", ",values\n0,10\n1,20\n2,30\n"),
        (",name,weights\n2,a,1\n0,b,2\n1,c,3\n", ",name,values\n0,a,10\n1,b,20\n2,c,30\n"),
        ("rank,weights\n3,1\n1,2\n2,3\n", ",values\n1,10\n2,20\n3,30\n"),
        ("weights,note\n1,new\n2,old\n3,odd\n", "values,note\n10,old\n20,new\n30,odd\n"),
    ] {
        assert_eq!(discrete(weights, values), "discrete([1, 2, 3], [10, 20, 30])".parse(), "{values:?}");
    }
}

#[test]
fn a_label_out_of_place_is_named_if_the_rest_cannot_be_matched() {
    for (weights, values, place, cause) in [
        (WEIGHTS, "tin,20\noil,10\ncoal,30\n", "line 1: the label `tin`", "`coal` is not in weights"),
        (WEIGHTS, "coal,20\nzinc,10\nOil,30\n", "line 3: the label `Oil`", "`coal` is not in weights"),
        (WEIGHTS, "gas,30\noil,10\n", "the label `gas`", "`tin` is only in weights"),
        (WEIGHTS, "zinc,1\ncoal,2\niron,3\noil,4\n", "line 4: the label `oil`", "`zinc` is not in weights"),
        (WEIGHTS, "name,values\ngas,30\n,20\noil,10\n", "the label `gas`", "a label is missing"),
        ("a,1\na,2\nb,3\n", "b,30\na,10\na,20\n", "the label `b`", "`a` is repeated"),
        ("id,weights\n1,1\n2,2\n3,3\n", "id,values\n2,1\n3,2\n4,3\n", "the label `2`", "`4` is not in"),
        (
            "id,name,weights\n7,a,1\n8,b,2\n",
            "id,name,values\n7,b,1\n8,c,2\n",
            "the label `b`",
            "`c` is not in",
        ),
    ] {
        assert_refused(discrete(weights, values), &["values=@", place, cause]);
    }
    refuses(
        ",tin,gas\noil,4,1\ntin,1,9\n",
        "cov",
        "line 1: the label `tin` stands in the place of `oil` in the rows",
    );
    assert_refused(normal(MEAN, "cov", "tin,oil,coal\n9,1,0\n1,4,0\n0,0,1\n"), &["cov=@", "`tin`", "`coal`"]);
}

#[test]
fn the_columns_of_a_square_matrix_follow_its_rows() {
    for file in [
        ",y,x\nx,-1.5,4\ny,2,-1.5\n",
        "Y,X\nx,-1.5,4\ny,2,-1.5\n",
        "  y x\nx -1.5 4\ny 2 -1.5\n",
        ",0,1\n1,-1.5,4\n0,2,-1.5\n",
        ",20,10\n10,-1.5,4\n20,2,-1.5\n",
        "y,x,name\n-1.5,4,x\n2,-1.5,y\n",
        // These have one order already.
        ",0,1\n1,4,-1.5\n2,-1.5,2\n",
        ",x,x\nx,4,-1.5\nx,-1.5,2\n",
    ] {
        assert_eq!(read(file, "cov"), Value::Matrix(vec![vec![4.0, -1.5], vec![-1.5, 2.0]]), "{file:?}");
    }
}

#[test]
fn a_covariance_follows_the_mean() {
    let expected = "multivariate-normal([5, 70, -1], [[4, 1, 2], [1, 9, 3], [2, 3, 16]])".parse();
    for cov in [
        ",tin,gas,oil\ntin,9,3,1\ngas,3,16,2\noil,1,2,4\n",
        ",gas,oil,tin\ntin,3,1,9\ngas,16,2,3\noil,2,4,1\n",
        "name,tin,gas,oil\n-,kg,kg,kg\ntin,9,3,1\ngas,3,16,2\noil,1,2,4\n",
        "name,gas,oil,tin\n-,kg,kg,kg\ntin,3,1,9\ngas,16,2,3\noil,2,4,1\n",
        "tin,gas,oil\n9,3,1\n3,16,2\n1,2,4\n",
        "tin,9,3,1\ngas,3,16,2\noil,1,2,4\n",
        ",tin,gas,oil\n0,9,3,1\n1,3,16,2\n2,1,2,4\n",
        ",V1,V2,V3\ntin,9,3,1\ngas,3,16,2\noil,1,2,4\n",
        "4,1,2\n1,9,3\n2,3,16\n",
    ] {
        for mean in [MEAN, "Oil;Tin;Gas\n5;70;-1\n", ",name,mean\n0,oil,5\n1,tin,70\n2,gas,-1\n"] {
            assert_eq!(normal(mean, "cov", cov), expected, "{mean:?} {cov:?}");
        }
    }
    assert_eq!(normal("5\n70\n-1\n", "cov", ",gas,oil,tin\noil,2,4,1\ntin,3,1,9\ngas,16,2,3\n"), expected);
}

#[test]
fn only_the_rows_of_a_factor_follow_the_mean() {
    let expected = "multivariate-normal([5, 70], factor=[[2, 0], [1, 3]])".parse();
    let read = |factor| normal("oil,5\ntin,70\n", "factor", factor);
    for factor in [
        ",f1,f2\ntin,1,3\noil,2,0\n",
        ",tin,oil\ntin,1,3\noil,2,0\n",
        ",tin,oil\noil,2,0\ntin,1,3\n",
        "oil,tin\n2,0\n1,3\n",
    ] {
        assert_eq!(read(factor), expected, "{factor:?}");
    }
    assert_eq!(read("tin,3\noil,2\n"), "multivariate-normal([5, 70], factor=[[2], [3]])".parse());
    assert_refused(read("tin,oil\n3,0\n1,2\n"), &["line 1: the label `tin`", "label the rows"]);
}
