//! What real drivers do and a software one does not.

use std::process::{Command, Output, Stdio};

use serde_json::{Value, json};

use crate::quirks;
use crate::support::{Folder, PROGRAM, SMALL, stderr, worst_tile};

const CUBE: &str = "cube.obj --size 64x48 --preset low --validate";

fn run(folder: &Folder, quirks: &str, arguments: &str, status: i32) -> Output {
    let output = quirks::apply(quirks, &mut folder.command(arguments)).output().unwrap();
    assert_eq!(output.status.code(), Some(status), "`{arguments}` with {quirks}: {}", stderr(&output));
    output
}

fn json(folder: &Folder, quirks: &str, arguments: &str) -> Value {
    run(folder, quirks, &format!("{arguments} --json out.json"), 0);
    serde_json::from_str(&folder.read("out.json")).unwrap()
}

#[test]
fn other_hardware_draws_the_same() {
    let (folder, view) = (Folder::new(), "--camera village --on minimap");
    run(&folder, "apple,discrete,poison", &format!("shot {SMALL} --warmup 7 {view} -o other.png"), 0);
    let other = image::open(folder.0.path().join("other.png")).unwrap().into_rgb8();
    assert!(worst_tile(&folder.shot(view), &other) < 0.5);
}

#[test]
fn every_pipeline_keeps_within_the_limits_that_devices_lists() {
    let folder = Folder::new();
    let device = &json(&folder, "portable", "devices")["devices"][0];
    assert!(device["limits"].as_array().unwrap().iter().all(|limit| limit["offered"] == limit["needed"]));
    assert_eq!((device["fallbacks"].as_array().unwrap().len(), &device["shortfall"]), (4, &Value::Null));

    let examples = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/examples");
    let valley = "--camera village --hour 23 --on minimap --style outline --preset high --set trees.range=300,water.grid=512";
    for view in [valley, &format!("{examples}/crowd.toml"), &format!("{examples}/shapes.toml")] {
        run(
            &folder,
            "portable,apple",
            &format!("shot {view} --size 64x36 --validate --warmup 1 -o out.png"),
            0,
        );
    }
    let too_large = run(&folder, "portable", "shot --size 5000x10 -o out.png", 2);
    assert!(stderr(&too_large).contains("allows 4096"));
}

#[test]
fn faulty_timestamps_are_dropped_and_counted() {
    let folder = Folder::with_cube();
    for (quirks, samples) in [("wrap", 20), ("zero-timestamps=4", 15), ("reversed-timestamps=4", 15)] {
        let bench = format!("bench {CUBE} --frames 20");
        let frame = &json(&folder, quirks, &bench)["frame"];
        assert_eq!(
            (&frame["gpu_ms"]["samples"], &frame["wall_ms"]["samples"]),
            (&samples.into(), &20.into()),
            "{quirks}"
        );
        let table = String::from_utf8(run(&folder, quirks, &bench, 0).stdout).unwrap();
        assert_eq!(table.contains("Faulty timestamps left 5"), samples < 20, "{table}");
    }
}

#[test]
fn without_a_timer_the_wall_clock_serves_and_says_so() {
    let folder = Folder::with_cube();
    let frame = &json(&folder, "no-timestamps", &format!("bench {CUBE} --frames 4"))["frame"];
    assert!(frame["gpu_ms"].is_null() && frame["wall_ms"]["samples"] == 4);
    for command in ["bench --frames 4", "ablate --effects sky --frames 2 --seconds 2"] {
        let said = run(&folder, "no-timestamps", &format!("{command} {CUBE}"), 0).stdout;
        assert!(String::from_utf8(said).unwrap().contains("no valid timestamps"), "{command}");
    }
}

#[test]
fn a_lost_device_or_exhausted_memory_says_what_to_try_and_spoils_no_file() {
    let folder = Folder::with_cube().with("report.json", "earlier");
    let bench = "bench cube.obj --size 1500x900 --preset low --frames 2 --warmup 0 --json report.json";
    let counts = stderr(&run(&Folder::with_cube(), "count", bench, 0));
    for (quirk, call, cause) in
        [("device-lost", "submits", "was lost; try"), ("oom", "allocations", "out of memory")]
    {
        for nth in 1..=quirks::count(&counts, call) {
            let said = stderr(&run(&folder, &format!("{quirk}={nth}"), bench, 3));
            assert!(said.contains(cause), "{quirk}={nth}: {said}");
            assert_eq!(folder.read("report.json"), "earlier");
        }
    }
}

#[test]
fn the_window_outlives_its_swapchain_and_its_surface_but_not_its_device() {
    let folder = Folder::with_cube();
    let view = |quirks: &str| {
        let mut command = Command::new("xvfb-run");
        command
            .args(["--auto-servernum", "timeout", "120", PROGRAM, "view", "--frames", "30"])
            .args(CUBE.split(' '));
        quirks::apply(quirks, command.env_remove("WAYLAND_DISPLAY").current_dir(&folder.0)).output().unwrap()
    };
    for quirk in ["out-of-date=7", "suboptimal=7", "surface-lost=7"] {
        let output = view(&format!("{quirk},apple,count"));
        let said = stderr(&output) + &String::from_utf8_lossy(&output.stdout);
        assert!(output.status.success(), "{quirk}: {said}");
        assert!(
            quirks::count(&said, "presents") >= 30 && quirks::count(&said, "swapchains") > 1,
            "{quirk}: {said}"
        );
    }
    assert_eq!(view("device-lost=40").status.code(), Some(3));
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let folder = Folder::with_cube();
    let drawing = [format!("bench {CUBE} --frames 1"), format!("shot {CUBE} --warmup 0 -o -")];
    for arguments in
        ["--help", "effects", "devices", "inspect cube.obj", "completions bash", &drawing[0], &drawing[1]]
    {
        let closed = || Stdio::from(std::io::pipe().unwrap().1);
        let status = folder.command(arguments).stdout(closed()).stderr(closed()).status().unwrap();
        assert!(status.success(), "{arguments}: {status}");
    }
}

#[test]
fn bash_completes_commands_and_presets() {
    let script = r#"source <("$0" completions bash)
        offer() { COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)); _headroom headroom "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}"; }
        offer headroom abl; offer headroom bench --preset ul"#;
    let output = Command::new("bash").args(["-c", script, PROGRAM]).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "ablate\nultra\n", "{}", stderr(&output));
}

#[test]
fn shader_statistics_are_the_drivers_own_and_what_a_device_lacks_is_null_with_one_note() {
    let (folder, bench) = (Folder::with_cube(), format!("bench {CUBE} --only objects --frames 2 --counters"));
    let tone_map = |said: &Output| {
        let report: Value = serde_json::from_str(&folder.read("out.json")).unwrap();
        let passes = report["effects"][1]["passes"].as_array().unwrap();
        let notes = stderr(said).lines().filter(|line| line.starts_with("note: this device has no")).count();
        (passes.iter().find(|pass| pass["name"] == "tone map").unwrap().clone(), notes)
    };
    let said = run(&folder, "statistics", &format!("{bench} --json out.json --html page.html"), 0);
    let statistics =
        |registers| json!({ "Register Count": registers, "Offset": -3, "Cycles": 1.5, "Spills": true });
    let expected = json!([
        { "stage": "fragment", "file": "shaders/base/tone_map.frag", "executable": "Main", "statistics": statistics(40) },
        { "stage": "Prologue", "file": null, "executable": "Prologue", "statistics": statistics(41) },
    ]);
    let (pass, notes) = tone_map(&said);
    assert_eq!((&pass["shaders"], notes), (&expected, 0));
    assert!(folder.read("page.html").contains("base/tone_map.frag: Register Count 40, Spills true"));

    for quirks in ["apple", "apple,no-timestamps"] {
        let (pass, notes) = tone_map(&run(&folder, quirks, &format!("{bench} --json out.json"), 0));
        assert!(
            pass.get("counters") == Some(&Value::Null) && pass.get("shaders") == Some(&Value::Null),
            "{pass}"
        );
        assert_eq!((&pass["commands"]["attachment_bytes_stored"], notes), (&json!(4 * 64 * 48), 1));
    }
}
