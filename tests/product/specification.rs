//! What lavapipe happens to do, and Vulkan does not promise.

use std::process::Command;

use image::RgbImage;

use crate::quirks;
use crate::support::{Folder, PROGRAM, stderr};

const TINY: &str = "--size 96x54 --preset low --validate --warmup 2 --set shadows.size=256,trees.range=300";

/// NaN, and bytes that a G-buffer would read as the styles `pixel` and `edges`.
const POISONS: [u8; 3] = [0xff, 0x55, 0x3c];

fn assert_reads_only_what_it_wrote(view: &str) {
    let [usual, others @ ..] = POISONS.map(|byte| -> RgbImage {
        let folder = Folder::new();
        let mut command = folder.command(&format!("shot {TINY} {view} -o out.png"));
        let output = quirks::apply(&format!("poison={byte}"), &mut command).output().unwrap();
        assert!(output.status.success(), "`{view}`: {}", stderr(&output));
        image::open(folder.0.path().join("out.png")).unwrap().into_rgb8()
    });
    assert!(usual.pixels().any(|pixel| pixel[1].abs_diff(usual[(0, 0)][1]) > 20), "`{view}` shows nothing");
    for other in others {
        let changed = usual.pixels().zip(other.pixels()).filter(|(a, b)| a != b).count();
        assert_eq!(changed, 0, "`{view}` has pixels that depend on what the memory held");
    }
}

#[test]
fn styles_read_no_g_buffer_under_the_sea() {
    for style in ["edges", "outline"] {
        assert_reads_only_what_it_wrote(&format!("--camera water --only water,sky --style {style}"));
    }
}

#[test]
fn blocks_of_pixels_read_no_motion_beside_what_moves() {
    assert_reads_only_what_it_wrote(
        "--camera birds --time 5 --only birds,aa --style pixel --set birds.count=20000,render.scale=1",
    );
}

#[test]
fn no_effect_reads_the_maps_of_one_that_is_off() {
    assert_reads_only_what_it_wrote("--camera village --only objects,water,particles,occlusion,minimap");
    assert_reads_only_what_it_wrote(
        "--camera village --only trees,grass,shadows,fog,clouds,bloom --style cel",
    );
}

#[test]
fn the_whole_night_reads_only_what_it_wrote() {
    assert_reads_only_what_it_wrote("--camera lights --hour 23 --on minimap");
}

#[test]
fn a_framebuffer_may_be_smaller_than_an_image() {
    let folder = Folder::with_cube();
    for (flags, status, cause) in [
        ("--size 4200x8", 0, ""),
        ("--size 8x4200", 2, "4200 pixels down, and this device allows 4096"),
        ("--size 8x8 --set shadows.size=2100,shadows.cascades=4", 2, "would be drawn at 4200x4200"),
    ] {
        let shot = format!("shot cube.obj --preset low --validate --warmup 0 -o out.png {flags}");
        let output = quirks::apply("framebuffer=4096", &mut folder.command(&shot)).output().unwrap();
        let said = stderr(&output);
        assert!(output.status.code() == Some(status) && said.contains(cause), "{flags}: {said}");
    }
}

#[test]
fn on_a_rotated_screen_the_compositor_turns_the_picture() {
    let folder = Folder::with_cube();
    let mut command = Command::new("xvfb-run");
    command.args(["--auto-servernum", "timeout", "120", PROGRAM]).env_remove("WAYLAND_DISPLAY");
    command.args("view cube.obj --size 64x48 --preset low --validate --frames 20".split(' '));
    let output = quirks::apply("rotated,count", command.current_dir(&folder.0)).output().unwrap();
    let said = stderr(&output) + &String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success(), "{said}");
    assert_eq!(quirks::count(&said, "turned_swapchains"), 0, "{said}");
    assert!(quirks::count(&said, "presents") >= 20 && quirks::count(&said, "swapchains") < 5, "{said}");
}

/// Lavapipe compiles a shader again for each new value of a uniform that it has chosen to inline, which spoils every
/// figure. Its cache on disk has a file for each compilation.
#[test]
fn lavapipe_compiles_nothing_more_once_frames_are_steady() {
    let folder = Folder::new();
    let [few, more] = [4, 8].map(|frames| {
        // Each run starts cold: with a warm cache, lavapipe files one shader of the first frames under a second name.
        let cache = folder.0.path().join(format!("cache-{frames}"));
        let view = "--device llvmpipe --size 160x90 --camera tour --time 20 --hour 18.5 --on minimap";
        let mut shot = folder.command(&format!("shot {view} --warmup 0 --frames {frames} -o {frames}"));
        shot.env("MESA_SHADER_CACHE_DIR", &cache).env("MESA_SHADER_CACHE_DISABLE", "false");
        assert!(shot.status().unwrap().success());
        files_under(&cache)
    });
    assert!(few > 50 && more == few, "{few} files, and then {more}");
}

fn files_under(path: &std::path::Path) -> usize {
    std::fs::read_dir(path)
        .map_or(1, |entries| entries.map(|entry| files_under(&entry.unwrap().path())).sum())
}
