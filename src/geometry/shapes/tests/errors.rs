//! Bad values are errors that name their key.

use super::super::diamond_square::Seed;
use super::{OCTAHEDRON, Shape, net, shape, waves};
use crate::geometry::Vertex;

fn assert_refused(kind: &str, keys: &str, blamed: &str) {
    let error = match toml::from_str::<Shape>(&format!("kind = '{kind}'\n{keys}")) {
        Ok(shape) => shape.mesh().err().map(|error| error.to_string()),
        Err(error) => Some(error.message().into()),
    };
    assert!(error.as_ref().is_some_and(|error| error.contains(&format!("`{blamed}"))), "{keys}: {error:?}");
}

#[test]
fn bad_kinds_and_sizes() {
    assert_refused("ball", "", "kind");
    assert_refused("box", "colour = 1", "colour");
    for size in ["[1, 2]", "[1, 2, 3, 4]", "[1, 0, 1]", "[1, nan, 1]", "'big'"] {
        assert_refused("box", &format!("size = {size}"), "size");
    }
    assert_refused("billboard", "facing = 'me'", "facing");
    for keys in ["levels = 11", "levels = -1", "roughness = nan", "snow_line = inf"] {
        assert_refused("mountain", keys, keys.split(' ').next().unwrap());
    }
}

#[test]
fn bad_revolutions() {
    for profile in ["[]", "[[1,1], [1,1]]", "[[0,0], [0,1]]", "[[-1,0], [1,1]]", "[[1,0], [inf,1]]"] {
        assert_refused("revolution", &format!("profile = {profile}"), "profile");
    }
    assert_refused("revolution", "profile = [[1,0], [1,1]]\nsides = 4096\nsteps = 4096", "sides");
}

#[test]
fn bad_sweeps() {
    for path in ["[[0,0,0]]", "[[0,0,0], [0,0,0]]", "[[0,0,0], [2,0,0], [1,0,0]]", "[[0,0,0], [nan,0,0]]"] {
        assert_refused("sweep", &format!("radius = 1\npath = {path}"), "path");
    }
    for (keys, blamed) in [
        ("", "radius"),
        ("section = [[0,0], [1,1], [2,2]]", "section"),
        ("section = [[0,0], [2,2], [2,0], [0,1]]", "section"),
        ("section = [[0,0], [1,0], [0,1], [0,0]]", "section"),
        ("radius = 1\nscales = [1]", "scales"),
        ("radius = 1\nscales = [0, 0]", "scales"),
        ("radius = 1\nsteps = 0", "steps"),
        ("radius = 1\nupright = true", "upright"),
    ] {
        assert_refused("sweep", &format!("path = [[0,0,0], [0,1,0]]\n{keys}"), blamed);
    }
}

#[test]
fn bad_cages() {
    let vertices = "vertices = [[0,0,0], [1,0,0], [0,1,0], [0,0,1], [1,1,1]]";
    let (fin, bow_tie) = ("[[0,1,2], [1,0,3], [0,1,4]]", "[[0,1,2], [0,3,4]]");
    for faces in ["[]", "[[0,1]]", "[[0,1,5]]", "[[0,1,1]]", "[[0,1,2]]", fin, bow_tie] {
        assert_refused("subdivision", &format!("{vertices}\nfaces = {faces}"), "faces");
    }
    assert_refused("subdivision", &format!("{OCTAHEDRON}\nlevels = 10"), "levels");
    assert_refused("subdivision", &format!("{OCTAHEDRON}\nuvs = [[0,0]]"), "uvs");
}

#[test]
fn bad_patches() {
    let (points, ragged) = (waves(0.0), waves(0.0).replace("]]]", "], [0,0,0]]]"));
    for points in ["[]", "[[]]", "[[[0,0,0]]]", &ragged, &net(|_, _| [1.0; 3])] {
        assert_refused("patches", &format!("points = {points}"), "points");
    }
    let keys =
        |time, last| format!("keys = [{{time = 0, points = {points}}}, {{time = {time}, points = {last}}}]");
    assert_refused("patches", &keys(0, &points), "keys[1].time");
    assert_refused("patches", &keys(1, &ragged), "keys[1].points");
}

/// Points on a small lattice often coincide, line up and double back.
#[test]
fn degenerate_shapes_are_refused_or_sound() {
    for case in 0..2000 {
        let seed = Seed(case);
        let pick = |index, choices: usize| seed.branch(index).between(0.0, choices as f64 - 0.01) as usize;
        let lists = |salt: usize, length: usize, choices| -> Vec<Vec<_>> {
            let list = |item| (0..length).map(|axis| pick(100 * salt + 3 * item + axis, choices)).collect();
            (0..2 + pick(salt, 6)).map(list).collect()
        };
        let (flat, solid, faces) = (lists(1, 2, 3), lists(2, 3, 3), lists(3, 3, 4));
        let [closed, smooth, upright] = [4, 5, 6].map(|index| pick(index, 2) == 0);
        let options = format!("closed = {closed}\nsmooth = {smooth}\nupright = {upright}");
        for (kind, keys) in [
            ("revolution", format!("profile = {flat:?}\nsides = 3")),
            ("sweep", format!("section = {flat:?}\npath = {solid:?}\nsteps = 2\n{options}")),
            ("subdivision", format!("vertices = {solid:?}\nfaces = {faces:?}")),
        ] {
            let Ok(mesh) = shape(kind, &keys).mesh() else { continue };
            let is_sound =
                |at: &Vertex| at.position.is_finite() && at.normal.is_normalized() && at.uv.is_finite();
            assert!(mesh.vertices.iter().all(is_sound), "{keys}");
        }
    }
}
