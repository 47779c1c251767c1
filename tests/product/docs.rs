//! The manual's list of knobs is the program's own.

use crate::support::Folder;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/effects.md");
const HEADER: &str = "| Knob | Meaning | Range | low | medium | high | ultra | reference |\n|---|---|---|---|---|---|---|---|\n";

/// The table ends the page. `HEADROOM_BLESS=1` writes it anew.
#[test]
fn the_table_of_knobs_is_current() {
    let listed = Folder::new().json("effects");
    let knobs =
        listed["effects"].as_array().unwrap().iter().flat_map(|effect| effect["knobs"].as_array().unwrap());
    let rows = knobs.map(|knob| {
        let values = match knob["presets"].as_object() {
            Some(presets) => presets.values().map(ToString::to_string).collect(),
            None => vec!["content".to_owned(); 5],
        };
        let [name, summary] = ["name", "summary"].map(|key| knob[key].as_str().unwrap());
        format!("| `{name}` | {summary} | {} to {} | {} |\n", knob["min"], knob["max"], values.join(" | "))
    });
    let page = std::fs::read_to_string(PAGE).unwrap();
    let current = format!("{}{HEADER}{}", page.split_once(HEADER).unwrap().0, rows.collect::<String>());
    if std::env::var_os("HEADROOM_BLESS").is_some() {
        std::fs::write(PAGE, &current).unwrap();
    }
    assert_eq!(std::fs::read_to_string(PAGE).unwrap(), current);
}
