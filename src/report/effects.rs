//! The list of effects and their knobs.

use clap::ValueEnum;
use serde_json::{Map, Value, json};

use super::table::Align::Left;
use super::table::table;
use crate::frame::{Knob, KnobKind, Preset};
use crate::renderer::{BASE, BASE_KNOBS, BASE_SUMMARY, EFFECTS};

/// Name, summary and knobs.
fn entries() -> impl Iterator<Item = (&'static str, &'static str, &'static [&'static Knob])> {
    let base = (BASE, BASE_SUMMARY, BASE_KNOBS);
    EFFECTS.iter().map(|effect| (effect.name, effect.summary, effect.knobs)).chain([base])
}

pub fn text() -> String {
    let mut text =
        "Quality knobs are listed with their values at low, medium, high, ultra and reference.\n".to_owned();
    for (name, summary, knobs) in entries() {
        let rows = knobs.iter().flat_map(|knob| {
            let values = match knob.kind {
                KnobKind::Quality(presets) => {
                    format!("quality: {}", presets.map(|value| value.to_string()).join(", "))
                }
                KnobKind::Content(_) => "content: as the scene has it".into(),
            };
            let name = format!("  {:<18}", knob.name);
            [[name, knob.summary.into()], [String::new(), format!("{}; {values}", knob.choices())]]
        });
        text += &format!("\n{name}: {summary}\n{}", table([Left, Left], &rows.collect::<Vec<_>>()));
    }
    text
}

pub fn json() -> Value {
    let effects = entries().map(|(name, summary, knobs)| {
        let knobs: Value = knobs.iter().copied().map(knob_json).collect();
        json!({ "name": name, "summary": summary, "switchable": name != BASE, "knobs": knobs })
    });
    json!({ "effects": effects.collect::<Value>() })
}

fn knob_json(knob: &Knob) -> Value {
    let (kind, presets) = match knob.kind {
        KnobKind::Quality(values) => {
            let named = Preset::value_variants()
                .iter()
                .zip(values)
                .map(|(preset, v)| (preset.to_string(), number(v)));
            ("quality", Some(named.collect::<Map<_, _>>()))
        }
        KnobKind::Content(_) => ("content", None),
    };
    let (min, max) = (number(*knob.range.start()), number(*knob.range.end()));
    json!({ "name": knob.name, "kind": kind, "min": min, "max": max, "summary": knob.summary, "presets": presets })
}

/// Whole numbers are written without a decimal point.
fn number(value: f64) -> Value {
    if value.fract() == 0.0 { (value as i64).into() } else { value.into() }
}
