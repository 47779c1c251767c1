//! Finds the features that have lines or outlines, however they are nested.

use anyhow::{Result, bail, ensure};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;
use serde_json::value::RawValue;

/// Any GeoJSON object. Tools leave out members that the standard requires, so all are optional.
#[derive(Deserialize)]
#[serde(expecting = "a GeoJSON object")]
pub struct Node<'a> {
    #[serde(rename = "type")]
    kind: Option<String>,
    #[serde(default)]
    id: Value,
    #[serde(default)]
    properties: Value,
    #[serde(default)]
    crs: Value,
    #[serde(borrow)]
    features: Option<Vec<Option<Node<'a>>>>,
    geometries: Option<Vec<Option<Node<'a>>>>,
    geometry: Option<Box<Node<'a>>>,
    /// Left as text, so that only the chosen line's points take memory, or can be wrong.
    #[serde(borrow)]
    coordinates: Option<&'a RawValue>,
    /// Only other dialects of JSON have these.
    elements: Option<IgnoredAny>,
    paths: Option<IgnoredAny>,
}

pub struct Feature<'a> {
    /// Counted from 1 among those with lines or outlines.
    pub number: usize,
    pub id: &'a Value,
    pub properties: &'a Value,
    /// The name of its coordinate system, if the file gives one.
    pub crs: Option<&'a str>,
    /// Whether it has no line, so that its polygons' outlines stand in.
    pub is_area: bool,
    geometries: Vec<(Kind, &'a RawValue)>,
}

#[derive(Clone, Copy)]
enum Kind {
    Line,
    Lines,
    Polygon,
    Polygons,
}

/// One object, a list of them, or a sequence with one on each line.
pub fn parse(text: &str) -> serde_json::Result<Vec<Node<'_>>> {
    if text.trim_start().starts_with('[') {
        return serde_json::from_str(text);
    }
    serde_json::Deserializer::from_str(text).into_iter().collect()
}

/// Never empty.
pub fn features<'a>(nodes: &'a [Node<'a>]) -> Result<Vec<Feature<'a>>> {
    ensure!(!nodes.is_empty(), "it is empty");
    let (mut found, mut others) = (Vec::new(), Vec::new());
    nodes.iter().for_each(|node| node.gather(None, &mut found, &mut others));
    if found.is_empty() {
        others.sort_unstable();
        others.dedup();
        others.truncate(8);
        ensure!(others.is_empty(), "it holds no LineString or Polygon, only {}", others.join(", "));
        bail!("it holds no LineString or Polygon");
    }
    Ok(found)
}

impl<'a> Node<'a> {
    /// `others` gets the names of what is no line.
    fn gather(&'a self, crs: Option<&'a str>, found: &mut Vec<Feature<'a>>, others: &mut Vec<&'a str>) {
        let crs = self.crs_name().or(crs).or_else(|| self.geometry.as_ref()?.crs_name());
        if let Some(features) = &self.features {
            return features.iter().flatten().for_each(|feature| feature.gather(crs, found, others));
        }
        let mut geometries = Vec::new();
        self.gather_geometries(&mut geometries, others);
        let is_line = |(kind, _): &(Kind, _)| matches!(kind, Kind::Line | Kind::Lines);
        let is_area = !geometries.iter().any(is_line);
        geometries.retain(|geometry| is_area || is_line(geometry));
        if !geometries.is_empty() {
            let (number, id, properties) = (found.len() + 1, &self.id, &self.properties);
            found.push(Feature { number, id, properties, crs, is_area, geometries });
        }
    }

    fn gather_geometries(&'a self, found: &mut Vec<(Kind, &'a RawValue)>, others: &mut Vec<&'a str>) {
        for inner in self.geometries.iter().flatten().flatten().chain(self.geometry.as_deref()) {
            inner.gather_geometries(found, others);
        }
        let name = self.kind.as_deref().unwrap_or("coordinates with no \"type\"").trim();
        let points = self.coordinates.filter(|list| list.get().contains(|next| !"[], \t\n".contains(next)));
        match (name.to_lowercase().as_str(), points) {
            ("linestring", Some(points)) => found.push((Kind::Line, points)),
            ("multilinestring", Some(points)) => found.push((Kind::Lines, points)),
            ("polygon", Some(points)) => found.push((Kind::Polygon, points)),
            ("multipolygon", Some(points)) => found.push((Kind::Polygons, points)),
            ("topology", _) => others.push("TopoJSON; convert it with `ogr2ogr -f GeoJSON`"),
            _ if self.paths.is_some() => others.push("Esri JSON; convert it with `ogr2ogr -f GeoJSON`"),
            _ if self.elements.is_some() => others.push("Overpass's raw data; export it as GeoJSON"),
            (_, Some(_)) => others.push(name),
            (_, None) => {}
        }
    }

    fn crs_name(&self) -> Option<&str> {
        self.crs["properties"]["name"].as_str().or(self.crs.as_str())
    }
}

impl Feature<'_> {
    /// Each is a list of points. A polygon's holes are left out.
    pub fn parts(&self) -> Result<Vec<Vec<Value>>> {
        let mut parts = Vec::new();
        for &(kind, text) in &self.geometries {
            let outline = |polygon| Ok(list(polygon)?.into_iter().next());
            let coordinates: Value = serde_json::from_str(text.get())?;
            let lines = match kind {
                Kind::Line => vec![coordinates],
                Kind::Lines => list(coordinates)?,
                Kind::Polygon => Vec::from_iter(outline(coordinates)?),
                Kind::Polygons => list(coordinates)?
                    .into_iter()
                    .filter_map(|one| outline(one).transpose())
                    .collect::<Result<_>>()?,
            };
            for line in lines {
                parts.push(list(line)?);
            }
        }
        Ok(parts)
    }
}

fn list(value: Value) -> Result<Vec<Value>> {
    match value {
        Value::Array(items) => Ok(items),
        other => bail!("its coordinates have {:.40} where a list of points belongs", other.to_string()),
    }
}
