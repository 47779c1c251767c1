//! What differs between two benches, apart from their times.

use serde::Serialize;
use serde_json::Value;

use crate::measure::SavedBench;

#[derive(Debug, PartialEq, Serialize)]
pub struct Difference {
    /// Such as `device.driver` or `settings.knobs.clouds.steps`.
    pub key: String,
    pub before: Value,
    pub after: Value,
}

/// How long a bench ran is no difference in its work, and the same stops are compared wherever there are any.
const IGNORED: [&str; 3] = ["workload.stops", "workload.stops_planned", "workload.warmup"];

pub fn between(before: &SavedBench, after: &SavedBench) -> Vec<Difference> {
    let mut found = Vec::new();
    for key in ["version", "device", "workload", "settings"] {
        descend(key, &before.document[key], &after.document[key], &mut found);
    }
    if before.stops != after.stops && !before.stops.iter().any(|time| after.stops.contains(time)) {
        let [before, after] = [before, after].map(|bench| bench.stops.clone().into());
        found.push(Difference { key: "workload.stops.time".into(), before, after });
    }
    found
}

fn descend(key: &str, before: &Value, after: &Value, found: &mut Vec<Difference>) {
    if let Some((ours, theirs)) = before.as_object().zip(after.as_object()) {
        for name in ours.keys().chain(theirs.keys().filter(|name| !ours.contains_key(*name))) {
            descend(&format!("{key}.{name}"), &before[name], &after[name], found);
        }
    } else if !are_alike(before, after) && !IGNORED.contains(&key) {
        found.push(Difference { key: key.into(), before: before.clone(), after: after.clone() });
    }
}

/// Numbers are alike however a tool has written them again, and to whatever last digit.
fn are_alike(a: &Value, b: &Value) -> bool {
    match (a.as_f64().zip(b.as_f64()), a.as_array().zip(b.as_array())) {
        (Some((a, b)), _) => (a - b).abs() <= 1e-10 * a.abs().max(1.0),
        (_, Some((a, b))) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| are_alike(a, b)),
        _ => a == b,
    }
}
