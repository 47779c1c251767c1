use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use serde_json::json;

use super::*;

const EQUATOR: Place = Place { longitude: 0.0, latitude: 0.0 };
/// What `east` comes to, as x in metres.
const EAST: [f64; 3] = [0.0, 1113.0, 2226.0];

fn east() -> Value {
    json!([[0, 0], [0.01, 0], [0.02, 0]])
}

fn geometry(kind: &str, coordinates: Value) -> Value {
    json!({"type": kind, "coordinates": coordinates})
}

fn feature(properties: Value, coordinates: Value) -> Value {
    json!({"type": "Feature", "properties": properties, "geometry": geometry("LineString", coordinates)})
}

fn collection(features: &[Value]) -> String {
    json!({"type": "FeatureCollection", "features": features}).to_string()
}

fn xs(text: &str, wanted: Option<&str>) -> Vec<f64> {
    let line = read_line(text, wanted, &EQUATOR).unwrap_or_else(|error| panic!("{text}: {error:#}"));
    line.iter().map(|point| point.x.round()).collect()
}

#[test]
fn a_line_is_found_under_any_tools_key() {
    let other = feature(json!({"name": "other", "note": "A 1"}), json!([[0, 0], [0, 0.01]]));
    for (properties, wanted) in [
        (json!({"Name": "A 1", "description": null}), "A 1"),
        (json!({"NAME": "a\u{a0}1 "}), "A 1"),
        (json!({"title": "A 1"}), "A 1"),
        (json!({"name": "High Street", "ref": "A 1"}), "A 1"),
        (json!({"tags": {"name": "A 1"}}), "A 1"),
        (json!({"@relations": [{"reltags": {"ref": "A 1"}}]}), "A 1"),
        (json!({"@id": "way/12"}), "way/12"),
        (json!({"@id": "way/12"}), "12"),
        (json!({"fid": 12}), "12"),
        (json!({"STRASSE": "Ring"}), "Ring"),
        (json!({"name": "Alle\u{301}e"}), "Allée"),
        (json!(null), "#2"),
    ] {
        assert_eq!(xs(&collection(&[other.clone(), feature(properties, east())]), Some(wanted)), EAST);
    }
}

#[test]
fn every_way_to_save_one_line_reads_the_same() {
    let line = geometry("LineString", east());
    let halves = [json!([[0.01, 0], [0.02, 0]]), json!([[0.01, 0], [0, 0]])];
    let [first, second] = halves.clone().map(|half| feature(json!({"name": "a"}), half));
    let square = geometry("Polygon", json!([[[0, 0], [1, 0], [1, 1], [0, 0]]]));
    let mercator = json!({"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3857"}});
    for text in [
        geometry("MultiLineString", json!([halves[0], [], [[5, 5]], halves[1]])).to_string(),
        geometry("MultiLineString", json!([[[0, 0], [0.01, 0]], [[0.02, 0], [0.01002, 0]]])).to_string(),
        geometry("linestring", json!([[0, 0, null, 17], ["0.01", "0"], [0.02, 0, 0, 19]])).to_string(),
        collection(&[first.clone(), json!({"type": "Feature", "geometry": null}), second.clone()]),
        collection(&[json!({"geometry": square}), json!({"geometry": line}), feature(json!([]), json!([]))]),
        json!({"type": "GeometryCollection", "geometries": [geometry("Point", json!([0, 0])), line]}).to_string(),
        json!({"type": "LineString", "crs": mercator, "coordinates": [[0, 0], [1113.2, 0], [2226.4, 0]]}).to_string(),
        format!("{first}\n{second}\n"),
        format!("\u{1e}{first}\n\u{1e}\u{feff}{second}\n"),
        format!("[{first}, {second}]"),
        "```json\n// east\n{“type”:\u{a0}'LineString', /* m */ \"coordinates\": [[0,−0], [0.01,0], [0.02,0],],}\n```".into(),
    ] {
        assert_eq!(xs(&text, None), EAST, "{text}");
    }
}

#[test]
fn lines_without_a_name_are_joined_only_on_request() {
    let halves = [json!([[0, 0], [0.01, 0]]), json!([[0.01, 0], [0.02, 0]])];
    let text = collection(&halves.map(|half| feature(json!({}), half)));
    assert!(read_line(&text, None, &EQUATOR).unwrap_err().to_string().contains("\"*\" joins"));
    assert_eq!(xs(&text, Some("*")), EAST);
}

#[test]
fn gaps_are_bridged_at_either_end_and_a_polygon_is_its_outline() {
    let parts = json!([[[0.01, 0], [0.02, 0]], [[0.03, 0], [0.0202, 0]], [[0, 0], [0.0101, 0]]]);
    assert_eq!(
        xs(&geometry("MultiLineString", parts).to_string(), None),
        [0.0, 1113.0, 2226.0, 2249.0, 3340.0]
    );
    let rings =
        json!([[[0, 0], [0.01, 0, 5], [0, 0.01], [0, 0]], [[0.001, 0.001], [0.002, 0.001], [0.001, 0.001]]]);
    let outline = read_line(&geometry("MultiPolygon", json!([rings])).to_string(), None, &EQUATOR).unwrap();
    let expected = [[0.0; 3], [1113.0, 5.0, 0.0], [0.0, 0.0, -1106.0], [0.0; 3]];
    assert_eq!(outline.iter().map(|point| point.round().to_array()).collect::<Vec<_>>(), expected);
}

#[test]
fn what_is_not_one_line_is_named() {
    let far = json!([[0.03, 0], [0.04, 0]]);
    let parts = |second| geometry("MultiLineString", json!([east(), second])).to_string();
    let utm = json!({"properties": {"name": "EPSG:32632"}});
    for (text, named) in [
        (
            collection(&[feature(json!({"id": 7}), far.clone()), feature(json!({"Name": "a"}), east())]),
            "`feature`: 7, a",
        ),
        (collection(&[feature(json!({}), far.clone()), feature(json!({}), east())]), "`feature`: #1, #2"),
        (parts(far), "gap of 1113 m at longitude 0.02000, latitude 0.00000"),
        (parts(json!([[0.01, 0], [0.01, 0.01]])), "branches at longitude 0.01000"),
        (parts(json!([[0, null], [1, 1]])), "a point is [0,null]"),
        (
            json!({"type": "LineString", "crs": utm, "coordinates": [[5e5, 5e6], [5e5, 6e6]]}).to_string(),
            "EPSG:32632",
        ),
        (geometry("Point", json!([0, 0])).to_string(), "only Point"),
        (json!({"type": "Topology", "arcs": []}).to_string(), "TopoJSON"),
        (json!({"elements": []}).to_string(), "Overpass"),
        ("<?xml version=\"1.0\"?><kml>".into(), "KML"),
        ("{\"coordinates\":\n[[NaN, 0]]}".into(), "line 2 column 3, at `[[NaN, 0]]}`"),
        (" ".into(), "empty"),
    ] {
        let error = format!("{:#}", read_line(&text, None, &EQUATOR).unwrap_err());
        assert!(error.contains(named), "{text}: {error}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_damaged_file_gives_an_error_or_a_sound_line(
        at: Index,
        removed in 0..9_usize,
        inserted in select(&["", "[", "]", "[]", "null", "\"", "”", "\\", "e999", "\"nan\"", "/*", "\n"][..]),
    ) {
        let mut text = collection(&[feature(json!({"name": "a"}), east()), feature(json!({"name": "a"}), east())]);
        let at = at.index(text.len());
        text.replace_range(at..text.len().min(at + removed), inserted);
        if let Ok(line) = read_line(&text, Some("a"), &EQUATOR) {
            prop_assert!(line.len() >= 2 && line.iter().all(|point| point.is_finite()));
        }
    }
}
