//! The window, on a virtual X display, under real key presses.

use std::process::Command;

use crate::support::{Folder, PROGRAM, stderr};

/// Each `expect` waits until the title matches, however slow the machine; `timeout` ends a run that hangs.
const PRELUDE: &str = r#"
eval "$2"
"$0" view --validate --preset low $1 2>said &
viewer=$!
window=$(xdotool search --sync --onlyvisible --name ' ms of ')
await() { until "$@"; do kill -0 "$viewer" || exit 1; sleep 0.1; done; }
is_titled() { xdotool getwindowname "$window" | grep -q -- "$1"; }
expect() { await is_titled "$1"; }
xdotool windowfocus --sync "$window" sleep 1
"#;

fn drive(folder: &Folder, flags: &str, script: &str) {
    prepare_and_drive(folder, "", flags, script);
}

fn prepare_and_drive(folder: &Folder, preparation: &str, flags: &str, script: &str) {
    let script = format!("{PRELUDE}{script}\nxdotool key Escape\nwait $viewer");
    let output = Command::new("xvfb-run")
        .args(["--auto-servernum", "timeout", "120", "bash", "-c", &script, PROGRAM, flags, preparation])
        .env_remove("WAYLAND_DISPLAY")
        .env("WINIT_X11_SCALE_FACTOR", "1")
        .current_dir(&folder.0)
        .output()
        .expect("this test needs xvfb-run and xdotool");
    assert!(output.status.success(), "{}: {}{}", output.status, stderr(&output), folder.read("said"));
}

#[test]
fn keys_switch_effects_and_fly_and_the_picture_follows_a_resize() {
    let script = "
        expect 'off: clouds | 200x120 | tour'
        xdotool key 8 key 4
        expect 'off: trees |'
        xdotool key w
        expect 'free flight'
        xdotool windowsize $window 150 170 key c
        expect '150x170 | tour'";
    drive(&Folder::new(), "--size 200x120 --off clouds --camera tour", script);
}

#[test]
fn the_story_opens_and_gives_way_to_the_tour_until_it_is_restarted() {
    let script = "
        expect '| story$'
        xdotool key x key x key x
        expect '| tour$'
        xdotool key p key r key m key t key f
        expect '| story$'
        xdotool key b
        await bash -c \"! xdotool getwindowname $window | grep -q story\"";
    drive(&Folder::new(), "--size 96x54 --only objects,fog", script);
}

/// The mouse clicks the first row's switch. Shift-Tab then goes back from the keys to the button that saves.
#[test]
fn the_overlay_switches_an_effect_and_saves_the_settings_beside_earlier_ones() {
    let script = "
        xdotool mousemove --window $window 60 164 sleep 1 click 1
        expect 'off: shadows | 340x600 | default'
        xdotool key shift+Tab sleep 1 key shift+Tab sleep 1 key Return
        await test -e settings-2.toml
        xdotool key Escape sleep 1";
    let folder = Folder::with_cube().with("settings-1.toml", "earlier");
    drive(&folder, "cube.obj --size 340x600 --set render.scale=0.25", script);
    let saved = &folder.json("bench cube.obj --size 32x32 --frames 1 --settings settings-2.toml")["settings"];
    assert_eq!(
        (&saved["effects"]["shadows"], &saved["knobs"]["render.scale"]),
        (&false.into(), &0.25.into())
    );
    assert_eq!(folder.read("settings-1.toml"), "earlier");
}

#[test]
fn a_saved_scene_is_loaded_again_and_a_mistake_keeps_the_last_good_one() {
    let script = r#"
        echo 'postion = 3' >>scene.toml
        await grep -q 'stays.*postion' said
        printf 'version = 1\n[[camera]]\nname = "new"\neye = [0, 9, 0]\ntarget = [1, 9, 0]' >draft
        mv draft scene.toml
        await grep -q reloaded said
        xdotool key c
        expect '| new$'"#;
    let scene = "version = 1\ncaption = [{ text = 'A cube' }]\n[[object]]\nid = 'cube'\nmodel = 'cube.obj'\n";
    drive(&Folder::with_cube().with("scene.toml", scene), "scene.toml --size 160x90", script);
}

#[cfg(feature = "live-shaders")]
#[test]
fn a_saved_shader_is_drawn_with_and_a_mistake_keeps_the_last_good_one() {
    let preparation =
        format!("cp -r '{}/shaders' .; export HEADROOM_SOURCE=$PWD", env!("CARGO_MANIFEST_DIR"));
    let script = r#"
        cp shaders/common/tone.glsl good
        echo 'nonsense' >>shaders/common/tone.glsl
        await grep -q 'shader stays.*tone.glsl:[0-9]' said
        sed 's/return encode_srgb(respond(light))/return vec3(1.0, 0.0, 0.0)/' good >shaders/common/tone.glsl
        await grep -q 'compiled shaders/common/tone.glsl' said
        xdotool key h
        is_red() { xwd -silent -id $window | tail -c 4 | od -An -tu1 | grep -Eq '^ +[01] +[01] +25[45] '; }
        await is_red
        sed -i 's/uint steps;/uint steps; uint more;/' shaders/shadows/mountains.comp
        await grep -q 'mountains.comp changes a struct' said
        is_red || exit 1"#;
    prepare_and_drive(&Folder::with_cube(), &preparation, "cube.obj --size 160x90", script);
}
