//! Running the program in an empty folder, and reading what it writes.

use std::fs;
use std::process::{Command, Output};

use image::RgbImage;
use serde_json::Value;
use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_headroom");
pub const SMALL: &str = "--size 160x90 --preset low --validate";

/// A textured cube with no normals.
const CUBE: &str = "mtllib cube.mtl\nusemtl paint\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n\
    v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 0 0 1\nv 1 0 1\nv 1 1 1\nv 0 1 1\n\
    f 4/1 3/2 2/3 1/4\nf 5/1 6/2 7/3 8/4\nf 1/1 2/2 6/3 5/4\nf 2/1 3/2 7/3 6/4\nf 3/1 4/2 8/3 7/4\nf 4/1 1/2 5/3 8/4\n";

pub struct Folder(pub TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// Holds `cube.obj`, whose texture is half red and half blue.
    pub fn with_cube() -> Self {
        let folder =
            Self::new().with("cube.obj", CUBE).with("cube.mtl", "newmtl paint\nKd 1 1 1\nmap_Kd paint.png");
        let texture = RgbImage::from_fn(16, 16, |x, _| if x < 8 { [200, 0, 0] } else { [0, 0, 200] }.into());
        texture.save(folder.0.path().join("paint.png")).unwrap();
        folder
    }

    pub fn with(self, name: &str, text: &str) -> Self {
        fs::write(self.0.path().join(name), text).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(PROGRAM);
        command.args(arguments.split_whitespace()).current_dir(&self.0);
        command
    }

    /// Standard output of a run that must succeed.
    pub fn run(&self, arguments: &str) -> Vec<u8> {
        let output = self.command(arguments).output().unwrap();
        assert!(output.status.success(), "`{arguments}`: {}", stderr(&output));
        output.stdout
    }

    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_slice(&self.run(&format!("{arguments} --json -"))).unwrap()
    }

    pub fn shot(&self, arguments: &str) -> RgbImage {
        image::load_from_memory(&self.run(&format!("shot {SMALL} --warmup 7 -o - {arguments}")))
            .unwrap()
            .into_rgb8()
    }
}

pub fn stderr(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
}

/// The mean difference, from 0 to 255, in the tile where two pictures differ most.
/// A mean over the whole picture would not miss a flock.
pub fn worst_tile(a: &RgbImage, b: &RgbImage) -> f64 {
    const TILE: u32 = 10;
    assert_eq!(a.dimensions(), b.dimensions());
    let tile = |left: u32, top: u32| {
        let pixels = (0..TILE * TILE).map(|at| (left + at % TILE, top + at / TILE));
        let channels = pixels.flat_map(|at| a[at].0.into_iter().zip(b[at].0));
        channels.map(|(a, b)| f64::from(a.abs_diff(b))).sum::<f64>() / f64::from(3 * TILE * TILE)
    };
    let corners =
        (0..a.height() / TILE).flat_map(|row| (0..a.width() / TILE).map(move |column| (column, row)));
    corners.map(|(column, row)| tile(column * TILE, row * TILE)).fold(0.0, f64::max)
}
