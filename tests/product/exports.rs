//! CSV, traces and pages, and what Ctrl-C leaves.

use serde_json::Value;

use crate::support::{Folder, SMALL};

const HOSTILE_NAME: &str = "=<b>\"x\",y";

/// A bench whose camera's name would be a formula in a spreadsheet, and markup in a page.
fn exported() -> Folder {
    let scene =
        format!("version = 1\n[[camera]]\nname = '{HOSTILE_NAME}'\neye = [0, 1, 0]\ntarget = [1, 1, 0]");
    let folder = Folder::new().with("scene.toml", &scene);
    folder.run(&format!(
        "bench scene.toml {SMALL} --frames 7 --json r.json --csv r.csv --trace t.json --html r.html"
    ));
    folder
}

#[test]
fn every_export_agrees_with_the_report_and_text_stays_text() {
    let folder = exported();
    let report: Value = serde_json::from_str(&folder.read("r.json")).unwrap();
    let gpu_ms = |frame: usize| report["samples"]["gpu_ms"][frame].as_f64().unwrap();

    let mut table = csv::Reader::from_path(folder.0.path().join("r.csv")).unwrap();
    let rows: Vec<std::collections::HashMap<String, String>> =
        table.deserialize().map(Result::unwrap).collect();
    assert_eq!((rows.len(), &rows[0]["camera"]), (7, &format!("'{HOSTILE_NAME}")));
    assert!(
        rows.iter()
            .enumerate()
            .all(|(at, row)| (row["gpu_ms"].parse::<f64>().unwrap() - gpu_ms(at)).abs() < 1e-5)
    );

    let trace: Value = serde_json::from_str(&folder.read("t.json")).unwrap();
    let spans = |track: u32| {
        let events = trace["traceEvents"].as_array().unwrap().iter();
        events.filter(move |event| event["ph"] == "X" && event["tid"] == track).map(|event| {
            let start = event["ts"].as_f64().unwrap();
            (event["name"].as_str().unwrap(), start, start + event["dur"].as_f64().unwrap())
        })
    };
    let frames: Vec<_> = spans(2).filter(|span| span.0.starts_with("frame ")).collect();
    assert_eq!((spans(1).count(), frames.len()), (7, 7));
    assert!(
        frames.iter().enumerate().all(|(at, frame)| ((frame.2 - frame.1) / 1e3 - gpu_ms(at)).abs() < 1e-3)
    );
    let overlap = |a: (&str, f64, f64), b: (&str, f64, f64)| a.1 < b.1 && b.1 < a.2 && a.2 < b.2;
    assert!(
        spans(2).any(|span| span.0 == "sky/background") && !spans(2).any(|a| spans(2).any(|b| overlap(a, b)))
    );

    for effect in report["effects"].as_array().unwrap() {
        assert!(spans(2).any(|span| effect["name"] == span.0), "the trace lacks {}", effect["name"]);
    }

    let page = folder.read("r.html");
    assert!(
        page.contains("=&lt;b&gt;")
            && !page.contains("<b>")
            && !page.contains("http:")
            && !page.contains("https:")
    );
    assert!(page.contains("data:image/jpeg;base64,") && page.contains("<svg"));
}

#[cfg(unix)]
#[test]
fn an_interrupted_run_gives_its_results_so_far_marked_partial() {
    use std::process::{Command, Stdio};
    let folder = Folder::with_cube();
    // However slow the machine, some wait is long enough for a frame to have been measured.
    for seconds in [2, 8, 32, 128] {
        let mut bench =
            folder.command(&format!("bench cube.obj {SMALL} --frames 10000000 --warmup 0 --json r.json"));
        let bench = bench.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        std::thread::sleep(std::time::Duration::from_secs(seconds));
        assert!(
            Command::new("sh").args(["-c", &format!("kill -INT {}", bench.id())]).status().unwrap().success()
        );
        let output = bench.wait_with_output().unwrap();
        if folder.0.path().join("r.json").exists() {
            let report: Value = serde_json::from_str(&folder.read("r.json")).unwrap();
            assert_eq!((output.status.code(), &report["partial"]), (Some(130), &true.into()));
            assert_eq!(report["workload"]["stops"][0]["frames"], report["frame"]["wall_ms"]["samples"]);
            assert!(String::from_utf8_lossy(&output.stdout).contains("PARTIAL"));
            return;
        }
    }
    panic!("no run left a report");
}
