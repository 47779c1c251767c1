//! Picks the features that a route names. Each tool keeps a feature's name under a key of its own.

use anyhow::{Result, bail};
use serde_json::Value;
use unicode_normalization::UnicodeNormalization;

use super::features::Feature;
use crate::document::{plain, visible};

/// In lower case, and in the order in which they are trusted.
const NAME_KEYS: [&str; 4] = ["name", "title", "label", "ref"];
const ID_KEYS: [&str; 5] = ["@id", "id", "fid", "osm_id", "objectid"];
const MAX_LISTED: usize = 20;

/// Never empty. Without a name, several features are taken only if they share one.
pub fn choose<'a>(features: &'a [Feature<'a>], wanted: Option<&str>) -> Result<Vec<&'a Feature<'a>>> {
    let matching = |test: &dyn Fn(&Feature) -> bool| {
        let mut chosen: Vec<_> = features.iter().filter(|feature| test(feature)).collect();
        if chosen.iter().any(|feature| !feature.is_area) {
            chosen.retain(|feature| !feature.is_area);
        }
        chosen
    };
    let Some(wanted) = wanted else {
        let all = matching(&|_| true);
        if all[1..].iter().any(|feature| feature.name().is_none() || feature.name() != all[0].name()) {
            bail!("{}; \"*\" joins them all", choice_among(&all));
        }
        return Ok(all);
    };
    let loose = folded(wanted);
    let is_like = |value: &String| folded(value) == loose;
    // From the strictest to the loosest, so that a near match never joins an exact one.
    let tests: [&dyn Fn(&Feature) -> bool; 7] = [
        &|feature| {
            !feature.is_area
                && [&feature.properties["name"], feature.id]
                    .into_iter()
                    .filter_map(text)
                    .any(|name| name == wanted)
        },
        &|feature| feature.name().is_some_and(|name| name == wanted),
        &|feature| feature.values(&NAME_KEYS).iter().any(is_like),
        // OpenStreetMap's ids are such as "way/123".
        &|feature| feature.ids().iter().any(|id| is_like(id) || id.rsplit('/').next() == Some(wanted)),
        &|_| wanted == "*",
        &|feature| wanted == format!("#{}", feature.number),
        &|feature| properties(feature.properties).iter().any(|(_, value)| is_like(value)),
    ];
    match tests.into_iter().map(matching).find(|chosen| !chosen.is_empty()) {
        Some(chosen) => Ok(chosen),
        None => {
            let labels = features.iter().map(|feature| feature.name().unwrap_or_else(|| feature.handle()));
            bail!("it has no line '{}'; its lines are {}", visible(wanted), listed(labels))
        }
    }
}

/// Asks for one of `features`, by whatever tells them apart.
pub fn choice_among(features: &[&Feature]) -> String {
    let share_a_name = features.iter().all(|feature| feature.name() == features[0].name());
    let label =
        |feature: &&Feature| feature.name().filter(|_| !share_a_name).unwrap_or_else(|| feature.handle());
    format!(
        "it holds {} lines, so name one with `feature`: {}",
        features.len(),
        listed(features.iter().map(label))
    )
}

impl Feature<'_> {
    fn name(&self) -> Option<String> {
        self.values(&NAME_KEYS).into_iter().next()
    }

    fn ids(&self) -> Vec<String> {
        text(self.id).into_iter().chain(self.values(&ID_KEYS)).collect()
    }

    fn handle(&self) -> String {
        self.ids().into_iter().next().unwrap_or_else(|| format!("#{}", self.number))
    }

    fn values(&self, keys: &[&str]) -> Vec<String> {
        let all = properties(self.properties);
        let under = |wanted| all.iter().filter(move |(key, _)| key.eq_ignore_ascii_case(wanted));
        keys.iter().copied().flat_map(under).map(|(_, value)| value.clone()).collect()
    }
}

/// Keys and values, with those in nested tables, such as Overpass's `tags`, after the feature's own.
fn properties(value: &Value) -> Vec<(&str, String)> {
    match value {
        Value::Object(fields) => {
            let own = fields.iter().filter_map(|(key, value)| Some((key.as_str(), text(value)?)));
            own.chain(fields.values().flat_map(properties)).collect()
        }
        Value::Array(items) => items.iter().flat_map(properties).collect(),
        _ => Vec::new(),
    }
}

fn text(value: &Value) -> Option<String> {
    match value {
        Value::String(text) if !text.is_empty() => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    }
}

/// Without the differences that are hard to see: letter case, spacing, how accents are stored, and kinds of dash.
fn folded(name: &str) -> String {
    let plain: String = name.nfc().filter_map(plain).collect();
    plain.to_lowercase().split_whitespace().collect::<Vec<_>>().join(" ")
}

fn listed(labels: impl Iterator<Item = String>) -> String {
    let mut distinct = Vec::new();
    for label in labels.map(|label| visible(&label)) {
        if distinct.contains(&label) {
            continue;
        }
        if distinct.len() == MAX_LISTED {
            return distinct.join(", ") + " and more";
        }
        distinct.push(label);
    }
    distinct.join(", ")
}
