//! `ablate`, `sweep`, `fit` and `compare`. Nothing here depends on how fast the machine is.

use serde_json::Value;

use crate::support::{Folder, SMALL, stderr};

const RELEASED_BENCH: &str = include_str!("released/bench-1.json");
/// One frame a block, on a picture so small that even `reference` is quick.
const BRIEF: &str = "--size 48x32 --preset low --validate --frames 1 --warmup 0";

fn column(list: &Value, key: &str) -> Vec<Value> {
    list.as_array().unwrap().iter().map(|entry| entry[key].clone()).collect()
}

#[test]
fn an_ablation_times_the_same_frames_with_and_without_each_effect() {
    let report =
        Folder::with_cube().json(&format!("ablate cube.obj {BRIEF} --time 3 --effects sky --seconds 8"));
    let samples = &report["samples"];
    let frames =
        samples["variant"].as_array().unwrap().iter().zip(samples["passes"]["sky/haze"].as_array().unwrap());
    for (variant, haze_ms) in frames {
        assert_eq!(*variant == "sky off", *haze_ms == 0.0, "{variant}");
    }
    assert!(samples["time"].as_array().unwrap().iter().all(|time| *time == 3.0));
    assert_eq!(column(&report["effects"], "name"), ["sky"]);
    let pairs =
        report["effects"][0]["pairs"].as_u64().unwrap() + report["control"]["pairs"].as_u64().unwrap();
    assert!(pairs > 0 && samples["time"].as_array().unwrap().len() as u64 == 2 * pairs);
}

#[test]
fn a_sweep_finds_less_error_at_a_higher_scale() {
    let report = Folder::with_cube()
        .json(&format!("sweep cube.obj {BRIEF} --knob render.scale --values 0.3,1 --seconds 1 --off bloom"));
    let errors: Vec<_> =
        column(&report["points"], "error").iter().map(|error| error.as_f64().unwrap()).collect();
    assert!(errors[0] > 1.5 * errors[1] && errors[1] > 0.0, "{errors:?}");
    assert!(column(&report["points"], "ci95_ms").iter().all(Value::is_array));
}

#[test]
fn a_sweep_of_content_says_how_much_fits_or_that_none_does() {
    let folder = Folder::new().with("flock.toml", "version = 1\n[[flock]]");
    let sweep = format!("sweep flock.toml {BRIEF} --only birds --knob birds.count --seconds 1");
    let capacity = &folder.json(&format!("{sweep} --values 0,50 --budget 1000000"))["capacity"];
    assert_eq!((&capacity["value"], &capacity["at_least"]), (&50.0.into(), &true.into()));
    let output = folder.command(&format!("{sweep} --budget 0.001")).output().unwrap();
    assert_eq!(output.status.code(), Some(1), "{}", stderr(&output));
    assert!(String::from_utf8_lossy(&output.stdout).contains("No value of birds.count fits"));
}

#[test]
fn a_fit_is_written_as_settings_that_keep_what_was_asked_for() {
    let folder = Folder::with_cube();
    let asked = "--off shadows --set render.scale=0.8";
    let report =
        folder.json(&format!("fit cube.obj {BRIEF} {asked} --budget 1000000 --seconds 1 -o fit.toml"));
    assert!(
        report["fits"] == true
            && report["fitted"]["error"].as_f64() <= report["best_preset"]["error"].as_f64()
    );
    let settings =
        &folder.json("bench cube.obj --size 48x32 --frames 1 --warmup 0 --settings fit.toml")["settings"];
    assert_eq!(settings, &report["settings"]);
    assert_eq!(
        (&settings["effects"]["shadows"], &settings["knobs"]["render.scale"]),
        (&false.into(), &0.8.into())
    );
}

#[test]
fn when_nothing_fits_it_says_by_how_much_and_leaves_the_file_alone() {
    let folder = Folder::with_cube().with("fit.toml", "earlier");
    let output = folder
        .command(&format!("fit cube.obj {BRIEF} --budget 0.001 --seconds 1 -o fit.toml"))
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(1), "{}", stderr(&output));
    assert!(String::from_utf8_lossy(&output.stdout).trim_end().ends_with("ms over budget"));
    assert_eq!(folder.read("fit.toml"), "earlier");
}

#[test]
fn a_report_of_the_first_release_still_compares_and_a_regression_exits_with_1() {
    let mut slower: Value = serde_json::from_str(RELEASED_BENCH).unwrap();
    let clouds =
        slower["effects"].as_array_mut().unwrap().iter_mut().find(|effect| effect["name"] == "clouds");
    clouds.unwrap()["gpu_ms"] = serde_json::json!({ "mean": 900.0, "median": 900.0 });
    let folder = Folder::new().with("a.json", RELEASED_BENCH).with("b.json", &slower.to_string());

    let same = folder.json("compare a.json a.json");
    assert!(
        column(&same["rows"], "ci95_ms").iter().all(Value::is_array) && same["rows"][5]["name"] == "clouds"
    );
    let output = folder.command("compare a.json b.json --json -").output().unwrap();
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        (output.status.code(), column(&report["regressions"], "name")),
        (Some(1), vec!["clouds".into()])
    );
    assert_eq!(column(&folder.json("compare b.json a.json")["improvements"], "name"), ["clouds"]);
}

#[test]
fn compare_says_what_else_differs() {
    let folder = Folder::with_cube();
    for (name, flags) in [("a", ""), ("b", "--set sky.steps=99 --hour 4")] {
        folder.run(&format!("bench cube.obj {SMALL} --frames 2 --warmup 0 {flags} --json {name}.json"));
    }
    let report: Value =
        serde_json::from_slice(&folder.command("compare a.json b.json --json -").output().unwrap().stdout)
            .unwrap();
    assert_eq!(column(&report["differences"], "key"), ["workload.hour", "settings.knobs.sky.steps"]);
}
