//! Imports of small files, written the ways that exporters and people write them.

use std::{f32::consts::TAU, fs, io::Cursor, path::Path, rc::Rc};

use glam::{Vec2, Vec3, Vec4};
use image::{ImageFormat, Rgb, RgbImage};
use include_dir::{Dir, DirEntry, File};
use tempfile::TempDir;

use super::{Importer, Material, Model, Source, Vertex};

/// A 2 × 1 rectangle in the XY plane. Its face is on line 8.
const CORNERS: &str = "v 0 0 0\nv 2 0 0\nv 2 1 0\nv 0 1 0\nvt 0 0\nvt 1 1\nvn 0 0 2\n";
const PAINTED: &str = "mtllib a.mtl\nusemtl red\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0.25 0.25\nf 1/1 2/1 3/1\n";
const CUBE_CORNERS: &str =
    "v -1 -1 -1\nv 1 -1 -1\nv 1 1 -1\nv -1 1 -1\nv -1 -1 1\nv 1 -1 1\nv 1 1 1\nv -1 1 1\n";
const CUBE_WALLS: &str = "f 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\nf 4 3 2 1\n";
const CUBE_LID: &str = "f 5 6 7\nf 5 7 8\n";

type Files<'a> = &'a [(&'a str, &'a [u8])];

fn folder(files: Files) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    folder
}

/// The first file's model, and the warnings with a line each.
fn try_import(files: Files) -> anyhow::Result<(Model, String)> {
    let mut importer = Importer::new(Source::Disk);
    let model = importer.model(&folder(files).path().join(files[0].0))?;
    Ok((model, importer.into_warnings().join("\n")))
}

fn import(obj: &str) -> (Model, String) {
    try_import(&[("a.obj", obj.as_bytes())]).unwrap()
}

fn import_painted(properties: &str, others: Files) -> (Model, String) {
    let library = format!("newmtl red\n{properties}\n");
    try_import(&[&[("a.obj", PAINTED.as_bytes()), ("a.mtl", library.as_bytes())], others].concat()).unwrap()
}

fn material(properties: &str) -> Material {
    import_painted(properties, &[]).0.materials.remove(0)
}

fn picture(format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    RgbImage::from_pixel(3, 2, Rgb([9, 99, 199])).write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

fn triangles(model: &Model) -> impl Iterator<Item = [Vertex; 3]> {
    model.indices.as_chunks().0.iter().map(|triangle| triangle.map(|index| model.vertices[index as usize]))
}

fn vector_areas(model: &Model) -> impl Iterator<Item = Vec3> {
    triangles(model).map(|[a, b, c]| (b.position - a.position).cross(c.position - a.position) / 2.0)
}

#[test]
fn every_spelling_of_a_rectangle_reads_the_same() {
    for faces in [
        "f 1 2 3 4",
        "f 1/1/1 2/1/1 3/2/1 4/2/1",
        "f 1// 2// 3// 4//",
        "f -4/-2 -3/-2 -2/-1 -1/-1\nv 9 9 9",
        "f 1 2 3 5\nv 0 1 0 0.5",
        "f 1 2 \\\n  3 4",
        "  F\t1 2 3 4 # front",
        "# from C:\\models\\\nf 1 2 3 4#front",
        "vt 0.5\nf 1/3 2/3 3/3\ng other\nf 1//1 3//1 4//1",
    ] {
        let (model, warnings) = import(&format!("{CORNERS}{faces}"));
        assert_eq!(vector_areas(&model).collect::<Vec<_>>(), [Vec3::Z; 2], "{faces}");
        assert!(model.vertices.iter().all(|vertex| vertex.normal == Vec3::Z), "{faces}");
        assert_eq!(model.bounds.center(), Vec3::new(1.0, 0.5, 0.0));
        assert_eq!(model.bounds.radius(), 1.25_f32.sqrt());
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
    let faces =
        ["f 1 2 5", "f 0 1 2", "f -5 1 2", "f 1/3 2/1 3/1", "f 1 2", "f 1 2 x", "f /1 2 3", "f 1/1/1/1 2 3"];
    let entries =
        ["v nan 0 0", "v 1e39 0 0", "v 0 0 1.#QNAN", "v 1,5 0 0", "v 0 0", "v 0 0 0 v 1 1 1", "vn 0 inf 0"];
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
        ("a.fbx", PAINTED, "the supported one is .obj"),
    ] {
        let error = try_import(&[(name, content.as_bytes())]).err().unwrap().to_string();
        assert!(error.ends_with(reason), "{error}");
    }
}

#[test]
fn what_is_left_out_is_named() {
    for (statements, warning) in [
        ("l 1 2\nl 2 3", "a.obj:8: ignoring points and lines"),
        ("v 0 0 0 1 0 0", "a.obj:8: ignoring vertex colours"),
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
    assert!(import("v 0 0 5e6\nv 1 0 5e6\nv 0 1 5e6\nf 1 2 3").1.contains("rounding"));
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
    assert_eq!(cube("", "").vertices.len(), 24);
    assert!(cube("", "").vertices.iter().all(|vertex| vertex.normal.dot(vertex.position) == 1.0));
    assert_eq!(cube("s off", "s 0").vertices.len(), 24);
    assert_eq!(cube("s 1", "s 2").vertices.len(), 12);
    // Only weighting by angle makes the lid's two triangles count as one square.
    for vertex in cube("s 1", "s 1").vertices {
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
    for vertex in import(&sides.collect::<String>()).0.vertices {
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
    let parts = model.parts.iter().map(|part| (part.indices.clone(), model.materials[part.material].color));
    assert_eq!(parts.collect::<Vec<_>>(), [(0..6, Vec3::X.extend(1.0)), (6..9, Vec3::Y.extend(1.0))]);
    assert_eq!((model.materials[1].name.as_str(), warnings.as_str()), ("Wall #2", ""));
}

#[test]
fn material_properties_have_their_documented_meaning() {
    assert_eq!(material("").color, Vec4::ONE);
    assert_eq!(material("Ka 1\nillum x\nKd 0.5\nTr 0.5").color, Vec4::splat(0.5));
    assert_eq!(material("Kd 0 0 0\nd 1\nTr 1").color, Vec4::W);
    assert_eq!(material("Kd 0 0 0\nmap_Kd wood.png").color, Vec4::ONE);
    assert_eq!(material("Ke 1 2 3").emissive, Vec3::new(1.0, 2.0, 3.0));
    assert_eq!(["", "Ns 30", "Pr 0.2\nNs 30"].map(|given| material(given).roughness), [0.7, 0.5, 0.2]);
}

#[test]
fn a_mistake_in_a_library_is_a_warning() {
    for (mistake, warning) in [
        ("Kd 1 1", "a.mtl:2: "),
        ("Kd nan 0 0", "a.mtl:2: "),
        ("map_Kd", "a.mtl:2: "),
        ("map_d mask.png", "a.mtl:2: "),
        ("map_Kd gone.png", "`gone.png`"),
        ("map_Kd cut.png", "cut.png: unusable texture"),
    ] {
        let (model, warnings) = import_painted(mistake, &[("cut.png", &picture(ImageFormat::Png)[..40])]);
        assert!(warnings.contains(warning), "{warnings}");
        assert!(model.materials[0].color == Vec4::ONE && model.materials[0].texture.is_none());
    }
}

#[test]
fn textures_are_found_and_decoded_however_they_are_named() {
    for (written, file, format) in [
        ("-clamp on -mm 0 1 -s 1 1 old oak.png", "old oak.png", ImageFormat::Png),
        ("\"maps\\oak.bmp\"", "maps/oak.bmp", ImageFormat::Bmp),
        ("C:\\art\\MAPS\\Oak.TGA", "maps/oak.tga", ImageFormat::Tga),
        ("/home/artist/oak.png", "oak.png", ImageFormat::Jpeg),
        // The bytes of "дуб" in Windows-1251, as Windows-1252 reads them.
        ("äóá.png", "дуб.png", ImageFormat::Png),
    ] {
        let (model, warnings) = import_painted(&format!("map_Kd {written}"), &[(file, &picture(format))]);
        let texture = model.materials[0].texture.as_ref().expect(&warnings);
        assert!(file.ends_with(&texture.name.to_lowercase()));
        assert_eq!(texture.pixels.dimensions(), (3, 2));
    }
}

#[test]
fn a_map_scales_and_offsets_texture_coordinates() {
    assert_eq!(import_painted("map_Kd -s 2 3 -o 1 oak.png", &[]).0.vertices[0].uv, Vec2::new(1.5, 0.25));
}

#[test]
fn models_share_a_texture_whatever_their_paths_to_it() {
    let folder = folder(&[
        ("a.obj", PAINTED.as_bytes()),
        ("a.mtl", b"newmtl red\nmap_Kd oak.png"),
        ("shed/a.obj", PAINTED.as_bytes()),
        ("shed/a.mtl", b"newmtl red\nmap_Kd ../oak.png"),
        ("oak.png", &picture(ImageFormat::Png)),
    ]);
    let mut importer = Importer::new(Source::Disk);
    let [first, second] = ["a.obj", "shed/a.obj"]
        .map(|name| importer.model(&folder.path().join(name)).unwrap().materials.remove(0).texture.unwrap());
    assert!(Rc::ptr_eq(&first, &second));
}

#[test]
fn embedded_files_are_found_like_those_on_disk() {
    const SHED: Dir =
        Dir::new("shed", &[DirEntry::File(File::new("shed/a.obj", PAINTED.as_bytes())), LIBRARY]);
    const LIBRARY: DirEntry = DirEntry::File(File::new("shed/A.MTL", b"newmtl red\nmap_Kd ..\\Dot.ppm"));
    static ROOT: Dir = Dir::new("", &[DirEntry::Dir(SHED), DirEntry::File(File::new("dot.ppm", b"P6"))]);
    let mut importer = Importer::new(Source::Embedded(&ROOT));
    assert!(importer.model(Path::new("./shed/a.obj")).is_ok());
    assert!(importer.model(Path::new("gone.obj")).is_err_and(|error| error.to_string().contains("gone.obj")));
    assert!(importer.into_warnings()[0].starts_with("dot.ppm: unusable texture"));
}
