//! Bad input gets one line that names it, and its own exit status.

use std::process::Command;

use crate::support::{Folder, stderr};

fn assert_refused(mut command: Command, status: i32, named: &[&str]) {
    let output = command.output().unwrap();
    let said = stderr(&output);
    let errors: Vec<_> = said.lines().filter(|line| !line.starts_with("note: ")).collect();
    assert_eq!((output.status.code(), errors.len()), (Some(status), 1), "{command:?}: {said}");
    assert!(named.iter().all(|name| said.contains(name)) && output.stdout.is_empty(), "{command:?}: {said}");
}

#[test]
fn a_wrong_flag_or_name_is_named_with_the_valid_choices() {
    for (arguments, named) in [
        ("bnch", &["bnch", "bench", "valley"][..]),
        ("bench --frams 3", &["--frams", "--frames", "--budget"]),
        ("bench --off cloud", &["'cloud'", "clouds"]),
        ("bench --on sky --off sky", &["'sky'", "both"]),
        ("bench --preset best", &["best", "ultra"]),
        ("bench --set clouds.step=9", &["clouds.step'", "clouds.steps"]),
        ("bench --set clouds.steps=-1", &["clouds.steps", "-1", "8 to 512"]),
        ("bench --set water.grid=100", &["water.grid", "power of two"]),
        ("bench --set render.scale=nan", &["render.scale", "0.25 to 2"]),
        ("bench --size 0x0", &["--size", "1280x720"]),
        ("bench --size 32768x32768 --preset reference", &["--size", "allows"]),
        ("bench --camera nowhere", &["nowhere", "tour"]),
        ("bench --eye 1,2", &["--eye", "x,y,z"]),
        ("bench --eye 1,2,3", &["--target"]),
        ("bench --eye -1,2,3 --target -1,2,3", &["same point"]),
        ("bench --hour 25", &["--hour", "0 to 24"]),
        ("bench --frames 0", &["--frames"]),
        ("bench --device nonesuch", &["nonesuch", "0: "]),
        ("bench --capture 0", &["RenderDoc"]),
        ("--preset low bench", &["headroom bench"]),
        ("--size 64x64 --off shot", &["'shot'", "clouds"]),
        ("view --off cloud", &["'cloud'"]),
        ("shot", &["--output"]),
        ("ablate --effects cloud", &["'cloud'", "clouds"]),
        ("ablate --effects sky --off sky", &["sky is off"]),
        ("ablate --seconds 0", &["--seconds"]),
        ("sweep --knob clouds.step", &["clouds.step'", "clouds.steps"]),
        ("sweep --knob water.grid --values 64,100", &["'100'", "power of two"]),
        ("fit --budget 5", &["--output"]),
        ("bench --json - --csv -", &["--json", "--csv"]),
        ("bench --json a.out --html ./a.out", &["--json", "--html", "a.out"]),
    ] {
        assert_refused(Folder::new().command(arguments), 2, named);
    }
}

#[test]
fn a_wrong_file_is_named() {
    let folder = Folder::with_cube()
        .with("broken.obj", "v 0 0 0\nf 1 2 3\n")
        .with("newer.toml", "version = 99")
        .with("typo.toml", "version = 1\n[clouds]\nstep = 9");
    for (arguments, named) in [
        ("bench missing.obj", &["missing.obj"][..]),
        ("bench model.fbx", &["model.fbx", ".obj"]),
        ("bench broken.obj", &["broken.obj", "2"]),
        ("bench newer.toml", &["newer.toml", "version is 99"]),
        ("bench typo.toml", &["typo.toml", "line 3", "step"]),
        ("bench --settings typo.toml", &["typo.toml", "clouds.step'"]),
        ("bench --json nowhere/report.json", &["nowhere/report.json"]),
        ("ablate --trace nowhere/t.json", &["nowhere/t.json"]),
        ("fit -o nowhere/fit.toml", &["nowhere/fit.toml"]),
        ("fit typo.toml -o typo.toml", &["overwrite", "typo.toml"]),
        ("shot cube.obj --size 64x64 -o paint.png", &["overwrite", "paint.png"]),
        ("bench cube.obj --size 64x64 --json cube.mtl", &["overwrite", "cube.mtl"]),
        ("inspect cube.obj --json cube.mtl", &["overwrite", "cube.mtl"]),
        ("compare missing.json typo.toml", &["missing.json"]),
        ("compare typo.toml typo.toml", &["typo.toml", "not JSON"]),
        ("shot -o picture.jpg", &["picture.jpg", ".png"]),
    ] {
        assert_refused(folder.command(arguments), 2, named);
    }
}

/// On macOS, MoltenVK can be found without the loader, whose variables these are.
#[cfg(not(target_os = "macos"))]
#[test]
fn without_a_driver_it_says_what_to_install_and_spoils_no_file() {
    let folder = Folder::new().with("report.json", "earlier");
    let mut command = folder.command("bench --json report.json");
    command.env("VK_ICD_FILENAMES", "none.json").env("VK_DRIVER_FILES", "none.json");
    assert_refused(command, 3, &["no Vulkan driver", "install"]);
    assert_eq!(folder.read("report.json"), "earlier");
}

#[cfg(target_os = "linux")]
#[test]
fn without_a_display_it_points_to_the_commands_that_need_none() {
    let folder = Folder::new();
    let mut command = folder.command("");
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
    assert_refused(command, 3, &["no window", "headroom bench"]);
}
