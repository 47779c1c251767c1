//! `verify`, on a driver that is at fault.

use serde_json::{Value, json};

use crate::commands;
use crate::support::{Folder, stderr};

/// The device also has the least that headroom needs, and memory full of NaN, neither of which is a fault.
#[test]
fn it_blames_the_effect_that_a_driver_spoils_and_saves_the_evidence_beside_the_users_files() {
    let folder = Folder::new().with("headroom-verify", "the user's own");
    let mut command = folder.command("verify --validate --json report.json");
    let output =
        commands::apply("portable,poison", &mut command).env("VK_DROP", "sky/background").output().unwrap();
    let said = stderr(&output).lines().filter(|line| !line.starts_with("command: ")).collect::<String>();
    let table = String::from_utf8(output.stdout).unwrap();
    assert_eq!(output.status.code(), Some(1), "{table}{said}");
    assert!(
        table.contains("Drawn wrong: sky.\n") && table.contains("the folder headroom-verify-2."),
        "{table}"
    );

    let report: Value = serde_json::from_str(&folder.read("report.json")).unwrap();
    let effects = report["effects"].as_array().unwrap();
    let differing = effects.iter().filter(|effect| effect["outcome"] != "right");
    let differing: Vec<_> =
        differing.map(|it| json!([it["name"], it["outcome"], it["may_follow_from"]])).collect();
    assert_eq!(differing, [json!(["sky", "wrong", []]), json!(["lights", "unclear", ["sky"]])], "{table}");
    assert_eq!((&report["format"], &report["passed"], effects.len()), (&json!(1), &json!(false), 19));

    let saved = folder.0.path().join(report["folder"].as_str().unwrap());
    let open = |kind| image::open(saved.join(format!("sky-{kind}.png"))).unwrap();
    assert!(open("drawn") != open("expected") && open("difference").width() == 192);
    assert_eq!(saved.read_dir().unwrap().count(), 7);
    assert!(folder.read("headroom-verify-2/report.txt").contains(&table));
    assert_eq!(folder.read("headroom-verify"), "the user's own");
}

#[test]
fn a_folder_that_holds_something_is_refused_at_once() {
    let folder = Folder::new().with("notes.txt", "");
    for (path, why) in
        [(".", "is not empty"), ("notes.txt", "cannot be used as a folder"), ("-", "standard output")]
    {
        let output = folder.command(&format!("verify -o {path}")).output().unwrap();
        assert!(output.status.code() == Some(2) && stderr(&output).contains(why), "{}", stderr(&output));
    }
}
