//! Results as people and programs read them: tables, JSON and files.

mod bench_table;
pub mod devices;
pub mod effects;
mod output;
mod table;

pub use bench_table::bench_table;
pub use output::Output;

use serde::Serialize;

/// Every JSON document carries this as `format`.
const JSON_FORMAT: u32 = 1;

#[derive(Serialize)]
struct Document<T> {
    format: u32,
    #[serde(flatten)]
    content: T,
}

/// Prints `text`, unless the JSON goes to standard output instead, and writes the JSON if it is wanted.
pub fn publish(text: &str, content: &impl Serialize, json: Option<&Output>) -> anyhow::Result<()> {
    if !matches!(json, Some(Output::Stdout)) {
        Output::Stdout.write(text.as_bytes())?;
    }
    let Some(json) = json else { return Ok(()) };
    json.write((serde_json::to_string_pretty(&Document { format: JSON_FORMAT, content })? + "\n").as_bytes())
}
