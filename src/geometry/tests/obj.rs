//! OBJ geometry.

use std::f32::consts::TAU;

use glam::{DVec3, Vec2, Vec3};

use super::{folder, refusal, triangles, try_import, vector_areas};
use crate::geometry::{Model, Source};

/// A 2 × 1 rectangle in the XY plane. Its face is on line 8.
const CORNERS: &str = "v 0 0 0\nv 2 0 0\nv 2 1 0\nv 0 1 0\nvt 0 0\nvt 1 1\nvn 0 0 2\n";
const CUBE_CORNERS: &str =
    "v -1 -1 -1\nv 1 -1 -1\nv 1 1 -1\nv -1 1 -1\nv -1 -1 1\nv 1 -1 1\nv 1 1 1\nv -1 1 1\n";
const CUBE_WALLS: &str = "f 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\nf 4 3 2 1\n";
const CUBE_LID: &str = "f 5 6 7\nf 5 7 8\n";

fn import(obj: &str) -> (Model, String) {
    try_import(&[("a.obj", obj.as_bytes())]).unwrap()
}

#[test]
fn every_spelling_of_a_rectangle_reads_the_same() {
    for faces in [
        "f 1 2 3 4",
        "f 1/1/1 2/1/1 3/2/1 4/2/1",
        "f 1// 2// 3// 4//",
        "f -4/-2 -3/-2 -2/-1 -1/-1\nv 9 9 9",
        "f 1 2 3 5\nv 0 1 0 0.5",
        "f 1 2 3 4\n\0\0\0\x1a",
        "f\u{a0}+1\u{a0}2 3 4 \\",
        "f 1 2 \\\n  3 4",
        "  F\t1 2 3 4 # front",
        "# from C:\\models\\\nf 1 2 3 4#front",
        "vt 0.5\nf 1/3 2/3 3/3\ng other\nf 1//1 3//1 4//1",
    ] {
        let (model, warnings) = import(&format!("{CORNERS}{faces}"));
        assert_eq!(vector_areas(&model).collect::<Vec<_>>(), [Vec3::Z; 2], "{faces}");
        assert!(model.meshes[0].vertices.iter().all(|vertex| vertex.normal == Vec3::Z), "{faces}");
        assert_eq!(model.meshes[0].bounds.center(), DVec3::new(1.0, 0.5, 0.0));
        assert_eq!(model.meshes[0].bounds.radius(), 1.25_f64.sqrt());
        assert_eq!(warnings, "");
    }
}

#[test]
fn every_encoding_reads_the_same() {
    let text = "v 1\n# Größe\n";
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let marked = format!("\u{feff}{text}");
    let encoded: [Vec<u8>; 8] = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        marked.into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        b"v 1\n# Gr\xf6\xdfe\n".into(),
    ];
    for bytes in encoded {
        assert_eq!(Source::Disk.read_text(&folder(&[("a", &bytes)]).path().join("a")).unwrap(), text);
    }
}

#[test]
fn broken_geometry_names_its_file_and_line() {
    let faces = [
        "f 1 2 5",
        "f 0 1 2",
        "f -5 1 2",
        "f 1/3 2/1 3/1",
        "f 1 2",
        "f 1 2 x",
        "f 1 2 3/-",
        "f 1 2 99999999999999999999",
        "f /1 2 3",
        "f 1/1/1/1 2 3",
    ];
    let entries =
        ["v nan 0 0", "v 1e39 0 0", "v 0 0 1.#QNAN", "v 1,5,2 0 0", "v 0 0", "v 0 0 0 v 1 1 1", "vn 0 inf 0"];
    for broken in faces.iter().chain(&entries) {
        let obj = format!("{CORNERS}{broken}\nf 1 2 3\n");
        let error = format!("{:#}", try_import(&[("a.obj", obj.as_bytes())]).err().expect(broken));
        assert!(error.contains("a.obj:8: ") && !error.contains('\n'), "{error}");
    }
}

#[test]
fn a_file_with_nothing_to_draw_is_refused() {
    for (name, content, reason) in [
        ("a.obj", "", "a.obj: has no faces"),
        ("a.obj", "v 0 0 0\nf 1 1 1", "a.obj: no face has any area"),
        ("a.fbx", CORNERS, "the supported ones are .obj, .gltf and .glb"),
        ("a.obj", "version https://git-lfs.github.com/spec/v1", "`git lfs pull` fetches the real file"),
        ("a.glb", "<!DOCTYPE html>", "a.glb: it is a web page, perhaps from a failed download"),
    ] {
        let error = try_import(&[(name, content.as_bytes())]).err().unwrap().to_string();
        assert!(error.ends_with(reason), "{error}");
    }
}

#[test]
fn what_is_left_out_is_named() {
    for (statements, warning) in [
        ("l 1 2\nl 2 3", "a.obj:8: ignoring points and lines"),
        ("v 0,5 0 0", "a.obj:8: reading commas within numbers as decimal points"),
        ("v0 0 0", "a.obj:8: ignoring unknown statements"),
        ("f 1 2 2", "a.obj:8: ignoring faces with no area"),
        ("f 1 2 4 5\nv 5 1 0", "a.obj:8: faces that cross themselves may look wrong"),
        ("mtllib gone.mtl\nusemtl red", "cannot find the library `gone.mtl`"),
        ("usemtl red", "no library defines the material `red`"),
    ] {
        let (_, warnings) = import(&format!("{CORNERS}{statements}\nf 1 2 3"));
        assert!(warnings.ends_with(warning) && !warnings.contains('\n'), "{warnings}");
    }
    assert!(import("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1/1 2/2 3/3").1.contains("the file has none"));
}

#[test]
fn mixed_faces_keep_their_own_attributes() {
    let (model, _) = import(&format!("{CORNERS}vn 1 0 0\nf 1 2 3\nf 1/1/2 3/2/2 4/1/2"));
    let [bare, full] = triangles(&model).collect::<Vec<_>>()[..] else { panic!("not two triangles") };
    assert_eq!(bare.map(|vertex| vertex.normal), [Vec3::Z; 3]);
    assert_eq!(full.map(|vertex| vertex.normal), [Vec3::X; 3]);
    assert_eq!(full.map(|vertex| vertex.uv), [Vec2::Y, Vec2::X, Vec2::Y]);
}

#[test]
fn a_concave_face_keeps_its_area_and_winding() {
    let corners =
        [(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)].map(|(y, z)| format!("v 7 {y} {z}\n")).concat();
    for (face, facing) in [("f 2 3 4 5 6 1", 1.0), ("f 6 5 4 3 2 1", -1.0)] {
        let (model, _) = import(&format!("{corners}{face}"));
        assert!(vector_areas(&model).all(|area| area.x * facing >= 0.0));
        assert_eq!(vector_areas(&model).sum::<Vec3>(), Vec3::X * 3.0 * facing);
    }
}

#[test]
fn a_cube_is_sharp_unless_its_file_says_otherwise() {
    let cube = |walls, lid| import(&format!("{CUBE_CORNERS}{walls}\n{CUBE_WALLS}{lid}\n{CUBE_LID}")).0;
    assert_eq!(cube("", "").meshes[0].vertices.len(), 24);
    assert!(cube("", "").meshes[0].vertices.iter().all(|vertex| vertex.normal.dot(vertex.position) == 1.0));
    assert_eq!(cube("s off", "s 0").meshes[0].vertices.len(), 24);
    assert_eq!(cube("s 1", "s 2").meshes[0].vertices.len(), 12);
    // Only weighting by angle makes the lid's two triangles count as one square.
    for vertex in &cube("s 1", "s 1").meshes[0].vertices {
        assert!(vertex.normal.abs_diff_eq(vertex.position.normalize(), 1e-6));
    }
}

#[test]
fn a_two_sided_tube_is_smooth_across_seams() {
    let sides = (0..8).map(|side| {
        let [a, b] = [side, (side + 1) % 8].map(|step| Vec2::from_angle(TAU * step as f32 / 8.0));
        let corners = [(a, 0), (b, 0), (b, 1), (a, 1)].map(|(at, z)| format!("v {} {} {z}\n", at.x, at.y));
        format!("{}vt {side} 0\nf -4/-1 -3/-1 -2/-1 -1/-1\nf -1 -2 -3 -4\n", corners.concat())
    });
    for vertex in &import(&sides.collect::<String>()).0.meshes[0].vertices {
        assert!(vertex.normal.dot(vertex.position.with_z(0.0)).abs() > 0.9999, "{vertex:?}");
    }
}

#[test]
fn each_used_material_is_one_part() {
    let uses =
        "usemtl Wall #1\nf 1 2 3\nusemtl unused\nusemtl Wall #2 # north\nf 1 2 3\nusemtl Wall #1\nf 1 3 4";
    let obj = format!("{CORNERS}{uses}\nmtllib my walls.mtl b.mtl");
    let (model, warnings) = try_import(&[
        ("a.OBJ", obj.as_bytes()),
        ("my walls.mtl", b"newmtl Wall #1\nKd 1 0 0\nnewmtl unused\nmap_Kd gone.png"),
        ("b.mtl", b"newmtl Wall #2\nKd 0 1 0"),
    ])
    .unwrap();
    let parts = model.meshes[0].levels[0]
        .parts
        .iter()
        .map(|part| (part.indices.clone(), model.materials[part.material].color));
    assert_eq!(parts.collect::<Vec<_>>(), [(0..6, Vec3::X.extend(1.0)), (6..9, Vec3::Y.extend(1.0))]);
    assert_eq!((model.materials[1].name.as_str(), warnings.as_str()), ("Wall #2", ""));
}

#[test]
fn decimal_commas_are_read_as_points() {
    let (model, _) = import("v 0 0 0\nv 1,5 0 0\nv 0.0, 2.0, 0.0\nf 1 2 3");
    assert_eq!(model.meshes[0].bounds.max, DVec3::new(1.5, 2.0, 0.0));
}

#[test]
fn survey_coordinates_keep_their_millimetres() {
    let (model, warnings) = import("v 500000.001 0 5e6\nv 500001 0 5e6\nv 500000 1 5000000.002\nf 1 2 3");
    let corners = triangles(&model).next().unwrap();
    let [a, _, c] = corners.map(|corner| model.nodes[0].transform.transform_point3(corner.position.into()));
    assert!((a.x - 500_000.001).abs() < 1e-6 && (c.z - 5_000_000.002).abs() < 1e-6 && warnings.is_empty());
}

#[test]
fn vertex_colours_are_srgb_on_either_scale() {
    for (red, grey) in [("1 0 0", "0.502 0.502 0.502"), ("255 0 0", "128 128 128 255")] {
        let (model, _) = import(&format!("v 0 0 0 {red}\nv 1 0 0\nv 0 1 0 {grey}\nf 1 2 3"));
        let colors = triangles(&model).next().unwrap().map(|vertex| vertex.color);
        assert_eq!(colors, [[255, 0, 0, 255], [255; 4], [118, 118, 118, 255]]);
        assert_eq!(model.materials[0].color.x, 1.0);
    }
}

#[test]
fn lines_are_counted_across_the_blocks_of_a_long_file() {
    for end in ["\n", "\r\n", "\r"] {
        let obj = format!("{CORNERS}{}f 1 2 9", "f 1 2 \\\n3\n".repeat(100_000)).replace('\n', end);
        assert!(refusal(&[("a.obj", obj.as_bytes())]).contains("a.obj:200008: index 9"));
    }
}

#[test]
fn what_tobj_would_misread_is_mended_all_through_a_file() {
    // Only the first positions are sampled, and so take the slow way whatever they look like.
    let unused = "v 9 9 9\n".repeat(300);
    let (model, _) = import(&format!("{unused}v 0 0 0 0\nv 2. -.0 0 4\nv 0\x0c1e0  0 1 0 0\nf -3\x0c-2\t-1"));
    let corners = triangles(&model).next().unwrap();
    assert_eq!(corners.map(|corner| corner.position), [Vec3::ZERO, 2.0 * Vec3::X, Vec3::Y]);
    assert_eq!(corners.map(|corner| corner.color), [[255; 4], [255; 4], [255, 0, 0, 255]]);
    for broken in [
        "v 1.2.3 0 0",
        "v - 0 0",
        "v 0 0 .",
        "v 1-2 0 0",
        "v 0 0 10000000000000000",
        "f 1//6148914691236517206 2//1 3//1",
        "f 1//-9 2//1 3//1",
        "f 1//0 2//0 3//0",
    ] {
        let error = refusal(&[("a.obj", format!("{unused}vn 0 0 1\n{broken}\nf 1 2 3").as_bytes())]);
        assert!(error.contains("a.obj:302: "), "{error}");
    }
}

#[test]
fn each_face_of_a_long_file_keeps_its_own_corners() {
    let quads = (0..5000).map(|x| {
        let (at, [a, b, c, d]) = (x + 1, [1, 2, 3, 4].map(|nth| 4 * x + nth));
        let corners = format!("v {x} 0 0\nv {at} 0 0\nv {at} 1 0\nv {x} 1 0\nvt {at} 1\n");
        format!("{corners}f -4/-1 -3/-1 -2/-1\nf {a} {c} {d}\nf {a}/{at} {b}/{at} {c}/{at}\n")
    });
    let model = import(&quads.collect::<String>()).0;
    assert_eq!(vector_areas(&model).collect::<Vec<_>>(), [Vec3::Z / 2.0; 15_000]);
    for (nth, [first, ..]) in triangles(&model).enumerate() {
        let x = (nth / 3) as f32;
        let uv = if nth % 3 == 1 { Vec2::Y } else { Vec2::new(x + 1.0, 0.0) };
        assert_eq!((first.position.x, first.uv), (x, uv));
    }
}
