//! What `bench`, `effects` and `devices` report. Nothing here depends on how fast the machine is.

use serde_json::Value;

use crate::support::{Folder, SMALL};

fn names(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|entry| entry["name"].as_str().unwrap()).collect()
}

fn sum_of_means(list: &Value) -> f64 {
    list.as_array().unwrap().iter().map(|entry| entry["gpu_ms"]["mean"].as_f64().unwrap()).sum()
}

#[test]
fn every_effect_has_a_row_and_the_rows_add_up() {
    let report = Folder::new().json(&format!(
        "bench {SMALL} --on minimap --camera tour --time 12 --frames 5 --warmup 1 --budget 40"
    ));
    assert_eq!(report["format"], 1);
    assert_eq!(names(&report["effects"]), names(&Folder::new().json("effects")["effects"]));
    assert!(
        (sum_of_means(&report["effects"]) - report["frame"]["gpu_ms"]["mean"].as_f64().unwrap()).abs() < 1e-6
    );
    for effect in report["effects"].as_array().unwrap() {
        assert!((sum_of_means(&effect["passes"]) - effect["gpu_ms"]["mean"].as_f64().unwrap()).abs() < 1e-6);
    }
    for pass in [
        "water/simulate",
        "water/draw",
        "shadows/terrain",
        "shadows/trees",
        "shadows/birds",
        "shadows/objects",
    ] {
        assert_eq!(report["samples"]["passes"][pass].as_array().map(Vec::len), Some(5), "{pass}");
    }
    let wall = &report["frame"]["wall_ms"];
    assert!(
        (report["headroom_ms"].as_f64().unwrap() - (40.0 - wall["median"].as_f64().unwrap())).abs() < 1e-6
    );
    assert_eq!((&wall["samples"], &report["samples"]["time"][0]), (&5.into(), &12.0.into()));
}

#[test]
fn an_effect_that_is_off_has_no_row_and_casts_no_shadow() {
    let report = Folder::new()
        .json(&format!("bench {SMALL} --camera trees --frames 2 --warmup 0 --only shadows,objects"));
    assert_eq!(names(&report["effects"]), ["shadows", "objects", "base"]);
    assert_eq!(names(&report["effects"][0]["passes"]), ["keep", "objects", "resolve"]);
}

#[test]
fn frames_are_shared_among_the_stops_of_the_tour() {
    let report = Folder::new().json(&format!("bench {SMALL} --frames 10 --stops 8 --warmup 0 --only sky"));
    assert_eq!(report["workload"]["stops"].as_array().unwrap().len(), 8);
    assert_eq!(report["frame"]["wall_ms"]["samples"], 10);
}

#[test]
fn the_table_ends_with_a_verdict_and_says_what_it_rests_on() {
    let table = String::from_utf8(
        Folder::with_cube().run(&format!("bench cube.obj {SMALL} --frames 3 --budget 100000")),
    )
    .unwrap();
    let [.., basis, verdict] = table.lines().collect::<Vec<_>>()[..] else { panic!("{table}") };
    assert!(
        basis.contains("median")
            && verdict.contains(" ms of 100000.0")
            && verdict.ends_with("ms of headroom"),
        "{table}"
    );
    assert!(table.lines().any(|line| line.starts_with("objects ")), "{table}");
}

#[test]
fn flags_win_over_the_settings_file_and_the_file_over_the_preset() {
    let file = "version = 1\npreset = 'ultra'\n[clouds]\nsteps = 20\nscale = 0.3\n[sky]\non = false\n[aa]\non = false";
    let folder = Folder::with_cube().with("mine.toml", file);
    let flags = "--settings mine.toml --set clouds.steps=30 --on sky --frames 1 --warmup 0";
    let settings = &folder.json(&format!("bench cube.obj {SMALL} {flags}"))["settings"];
    let (knobs, effects) = (&settings["knobs"], &settings["effects"]);
    assert_eq!(settings["preset"], "low");
    assert_eq!([&knobs["clouds.steps"], &knobs["clouds.scale"], &knobs["water.grid"]], [30.0, 0.3, 64.0]);
    assert_eq!([&effects["sky"], &effects["aa"], &effects["shadows"]], [true, false, true]);
}

#[test]
fn one_device_is_the_default_and_can_be_named() {
    let devices = Folder::new().json("devices");
    let default =
        devices["devices"].as_array().unwrap().iter().find(|device| device["default"] == true).unwrap();
    let report =
        Folder::with_cube().json(&format!("bench cube.obj {SMALL} --frames 1 --device {}", default["index"]));
    assert_eq!(report["device"]["name"], default["name"]);
}

#[cfg(unix)]
#[test]
fn settings_can_come_through_a_pipe() {
    use std::io::Write;
    let (folder, (reader, mut writer)) = (Folder::with_cube(), std::io::pipe().unwrap());
    writer.write_all(b"version = 1\n[sky]\nsteps = 9").unwrap();
    drop(writer);
    let mut bench =
        folder.command(&format!("bench cube.obj {SMALL} --frames 1 --settings /dev/stdin --json -"));
    let report: Value = serde_json::from_slice(&bench.stdin(reader).output().unwrap().stdout).unwrap();
    assert_eq!(report["settings"]["knobs"]["sky.steps"], 9.0);
}
