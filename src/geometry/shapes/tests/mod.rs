//! What holds for every shape, and what the other tests share.

mod errors;
mod paths;
mod surfaces;

use glam::{DVec3, Vec3};

use super::Shape;
use crate::geometry::{Mesh, Vertex};

const OCTAHEDRON: &str = "vertices = [[1,0,0], [0,0,-1], [-1,0,0], [0,0,1], [0,1,0], [0,-1,0]]
    faces = [[0,1,4], [1,2,4], [2,3,4], [3,0,4], [1,0,5], [2,1,5], [3,2,5], [0,3,5]]";
/// Its boundary has vertices in one, two and three triangles.
const SHEET: &str = "vertices = [[0,0,0], [1,0.4,0], [2,0,0], [0,0.2,1], [1,0.6,1], [2,-0.2,1]]
    faces = [[0,3,4,1], [1,4,5,2]]
    uvs = [[0,0], [0.5,0], [1,0], [0,1], [0.5,1], [1,1]]";
const LOOP: &str = "closed = true
    path = [[3,1,0], [1,-1,2], [-2,1.5,2], [-3,-1,0], [-1,0,-3], [2,-2,-2]]";
const CONCAVE: &str = "section = [[0,0], [0,0.2], [0.1,0.2], [0.1,0.1], [0.2,0.1], [0.2,0]]";

fn shape(kind: &str, keys: &str) -> Shape {
    toml::from_str(&format!("kind = '{kind}'\n{keys}")).unwrap()
}

fn mesh(kind: &str, keys: &str) -> Mesh {
    shape(kind, keys).mesh().unwrap()
}

/// Seven rows of seven control points, as TOML.
fn net(point: impl Fn(f64, f64) -> [f64; 3]) -> String {
    let row = |row| (0..7).map(|column| point(f64::from(column), f64::from(row))).collect::<Vec<_>>();
    format!("{:?}", (0..7).map(row).collect::<Vec<_>>())
}

fn waves(phase: f64) -> String {
    net(|x, z| [x, (x * 1.3 + z * z + phase).sin() / 2.0, z])
}

fn corners(mesh: &Mesh) -> impl Iterator<Item = [Vertex; 3]> {
    mesh.triangles().iter().map(|triangle| triangle.map(|index| mesh.vertices[index as usize]))
}

fn vector_area([a, b, c]: [Vertex; 3]) -> Vec3 {
    (b.position - a.position).cross(c.position - a.position) / 2.0
}

fn volume(mesh: &Mesh) -> f32 {
    corners(mesh).map(|triangle| vector_area(triangle).dot(triangle[0].position) / 3.0).sum()
}

fn holds(mesh: &Mesh, point: DVec3) -> bool {
    point.clamp(mesh.bounds.min, mesh.bounds.max).distance(point) < 1e-6
}

/// Cut so finely that a triangle is a finite difference of the surface.
fn fine_shapes() -> Vec<(&'static str, String)> {
    let bend = "path = [[0,0,0], [0,2,0], [1,3,1], [3,3,0]]\nsteps = 200\nsides = 128";
    let fan = net(|x, z| [(x - 3.0) * z, z * z * x / 60.0, 3.0 * z]);
    vec![
        ("revolution", "profile = [[0,0], [1,0], [1,0], [1,0], [2,1], [1,2], [0,2]]\nsteps = 99".into()),
        ("revolution", "profile = [[0,2], [1,0]]".into()),
        ("revolution", "profile = [[1,0], [2,1], [1,2]]\nsteps = 40".into()),
        ("sweep", format!("{bend}\nradius = 0.3\nscales = [1, 1.5, 0.5, 0]")),
        ("sweep", format!("{bend}\n{CONCAVE}")),
        ("sweep", format!("{LOOP}\n{CONCAVE}\nsmooth = true\nsides = 200\nsteps = 200")),
        ("sweep", format!("{LOOP}\nradius = 0.1\nupright = true\nsides = 64\nsteps = 200")),
        ("subdivision", format!("{OCTAHEDRON}\nlevels = 5")),
        ("subdivision", format!("{SHEET}\nlevels = 6")),
        ("patches", format!("points = {}\nsteps = 64", waves(0.0))),
        ("patches", format!("points = {fan}\nsteps = 64")),
        ("billboard", String::new()),
        ("box", "size = [1, 2, 3]".into()),
    ]
}

#[test]
fn normals_equal_finite_differences_and_agree_with_winding() {
    for (kind, keys) in fine_shapes() {
        for triangle in corners(&mesh(kind, &keys)) {
            for Vertex { position, normal, .. } in triangle {
                let angle = normal.angle_between(vector_area(triangle));
                assert!(normal.is_normalized() && angle < 0.12, "{angle} at {position} of {keys}");
            }
        }
    }
}

#[test]
fn textures_are_neither_mirrored_nor_smeared() {
    let mountain = ("mountain", "levels = 4".into());
    for (kind, keys) in fine_shapes().into_iter().chain([mountain]) {
        let mesh = mesh(kind, &keys);
        let areas = corners(&mesh).map(|[a, b, c]| (c.uv - a.uv).perp_dot(b.uv - a.uv));
        assert!(areas.into_iter().all(|area| area > -1e-9), "{keys}");
    }
    let ball = mesh("subdivision", OCTAHEDRON);
    assert!(corners(&ball).all(|[a, b, c]| (a.uv.x - b.uv.x).abs().max((a.uv.x - c.uv.x).abs()) < 0.26));
}

#[test]
fn a_box_has_its_volume() {
    assert!((volume(&mesh("box", "size = [1, 2, 3]")) - 6.0).abs() < 1e-5);
}

#[test]
fn a_billboard_stays_in_bounds_as_it_turns() {
    let upright = mesh("billboard", "size = [2, 3]");
    assert_eq!(upright.bounds.min.y, 0.0);
    assert!(holds(&upright, DVec3::new(0.0, 3.0, -1.0)));
    let free = shape("billboard", "size = [6, 8]\nfacing = 'viewer'");
    assert_eq!(free.facing(), Some(super::Facing::Viewer));
    assert!(holds(&free.mesh().unwrap(), DVec3::NEG_Z * 5.0));
}

#[test]
fn stripes_are_equal_and_in_srgb() {
    let strip = super::stripes(&[Vec3::X, Vec3::splat(0.5), Vec3::ZERO], true);
    assert_eq!(strip.width(), 1);
    for texel in [[255, 0, 0, 255], [188, 188, 188, 255], [0, 0, 0, 255]] {
        assert_eq!(3 * strip.pixels().filter(|pixel| pixel.0 == texel).count(), strip.height() as usize);
    }
    assert_eq!(super::stripes(&[], false).get_pixel(9, 0).0, [255; 4]);
}
