//! The window, on a virtual X display, under real key presses.

use std::process::Command;

use crate::support::{PROGRAM, stderr};

/// Each `expect` waits until the title matches, however slow the machine; `timeout` ends a run that hangs.
const SCRIPT: &str = r#"
"$0" view --validate --preset low --size 200x120 --off clouds &
viewer=$!
window=$(xdotool search --sync --onlyvisible --name ' ms of ')
expect() { until xdotool getwindowname "$window" | grep -q -- "$1"; do kill -0 "$viewer" || exit 1; sleep 0.1; done; }
expect 'off: clouds | 200x120 | tour'
xdotool windowfocus --sync "$window" sleep 1 key 8 key 4
expect 'off: trees |'
xdotool key w
expect 'free flight'
xdotool windowsize "$window" 150 170 key c
expect '150x170 | tour'
xdotool key Escape
wait "$viewer"
"#;

#[test]
fn keys_switch_effects_and_fly_and_the_picture_follows_a_resize() {
    let output = Command::new("xvfb-run")
        .args(["--auto-servernum", "timeout", "300", "bash", "-c", SCRIPT, PROGRAM])
        .env_remove("WAYLAND_DISPLAY")
        .output()
        .expect("this test needs xvfb-run and xdotool");
    assert!(output.status.success(), "{}: {}", output.status, stderr(&output));
}
