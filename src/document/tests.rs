use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use proptest::{collection::vec, sample::select};

use super::*;
use crate::world::Scene;

fn error_of(text: &str) -> String {
    parse_toml::<Scene>(text, 1).unwrap_err().to_string()
}

#[test]
fn a_missing_or_unknown_version_is_refused() {
    assert_eq!(error_of("a = 1"), "it must begin with `version = 1`");
    assert_eq!(error_of("version = 99"), "its version is 99, and this headroom reads version 1");
}

#[test]
fn typed_and_pasted_text_reads_as_the_clean_file() {
    const CLEAN: &str =
        "version = 1\nat = [-1.5, 2]\npath = 'data\\trees\\a.csv'\ntext = \"it’s “so” – #1\"\n";
    let clean: toml::Table = parse_toml(CLEAN, 1).unwrap();
    for (from, to) in [
        ("version =", "```toml\nversion\u{a0}="),
        ("at =", "\u{feff}\u{200b}at\u{3000}＝"),
        ("-1.5", "−１.5"),
        ("-1.5", "–1.5"),
        ("'data\\trees\\a.csv'", "\"data\\trees\\a.csv\""),
        ("'data\\trees\\a.csv'", "“data\\\\trees\\a.csv” # Bob's"),
        ("'data\\trees\\a.csv'", "‘data\\trees\\a.csv’"),
        ("'data\\trees\\a.csv'", "\"data\\trees\\a.csv”"),
        ("\"it’s “so” – #1\"\n", "\"\"\"\nit’s “so” – #1\"\"\"\n```\n\u{1a}"),
    ] {
        assert_eq!(parse_toml::<toml::Table>(&CLEAN.replace(from, to), 1).unwrap(), clean, "{to}");
    }
    let folder: toml::Table = parse_toml("version = 1\ntiles = \"dem\\\"", 1).unwrap();
    assert_eq!(folder["tiles"].as_str(), Some("dem\\"));
}

#[test]
fn an_error_is_one_line_that_names_its_place_and_its_cause() {
    for (body, named) in [
        ("\nbroken", &["line 3: ", "`broken`"][..]),
        ("[air]\nhaze = 1,5", &["line 3: ", "decimal point"]),
        ("[air]\nhaze = 15 m", &["no unit"]),
        ("[air]\nhaze: 1", &["key = value"]),
        ("[air]\nhaze = 1\nhaze = 2", &["line 4: ", "haze = 2", "only once"]),
        ("[air]\nhaze = '2'", &["air.haze", "expected a number"]),
        ("[[air]]\nhaze = 2", &["write [air]"]),
        ("[object]\nid = 'a'", &["write [[object]]"]),
        ("[[object]]\nrepeat = True", &["lower case"]),
        ("[[object]]\nstyle = 'cel\u{200b}'", &["cel<U+200B>"]),
        ("[[object]]\nscale = [1, 2]", &["object[0].scale", "length 2"]),
        ("[[object]]\nscale = [1, '2', 3]", &["scale[1]", "string \"2\""]),
        ("[[object]]\ninstances = [\n{ yaw = 1 },\n{ postion = [0, 0, 0] }]", &["line 5: ", "`postion`"]),
        ("[[object]]\ninstances = [{ position = [0, 0] }]", &["instances[0].position", "3 numbers"]),
        ("[[object]]\ninstances = 4", &["CSV file"]),
        ("[[object]]\nshape = { kind = 3 }", &["`kind` is 3"]),
        ("[[object]]\nshape = { kind = 'box', size = 'big' }", &["`size`", "\"big\""]),
    ] {
        let error = error_of(&format!("version = 1\n{body}"));
        assert!(named.iter().all(|name| error.contains(name)) && !error.contains('\n'), "{body}: {error}");
    }
    assert!(error_of("{\\rtf1\\ansi version = 1}").contains("RTF") && error_of("\n").contains("empty"));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn mending_keeps_the_number_of_lines(
        pieces in vec(select(&["\"", "'", "\"\"\"", "'''", "“", "’", "\\", "\n", "#", "/*", "*/", "é", ",", "]"][..]), 0..12),
    ) {
        let text = pieces.concat();
        for syntax in [Syntax::Toml, Syntax::Json] {
            prop_assert_eq!(mend(&text, syntax).matches('\n').count(), text.matches('\n').count());
        }
    }
}
