//! MTL libraries and their textures.

use std::{path::Path, rc::Rc};

use glam::{Vec2, Vec3, Vec4};
use image::ImageFormat;
use include_dir::{Dir, DirEntry, File};

use super::{Files, folder, picture, strip, try_import};
use crate::geometry::{Alpha, Importer, Map, Material, Model, Source, Wrap, decode_image, load_model};

const PAINTED: &str = "mtllib a.mtl\nusemtl red\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0.25 0.25\nf 1/1 2/1 3/1\n";

fn import_painted(properties: &str, others: Files) -> (Model, String) {
    let library = format!("newmtl red\n{properties}\n");
    try_import(&[&[("a.obj", PAINTED.as_bytes()), ("a.mtl", library.as_bytes())], others].concat()).unwrap()
}

fn material(properties: &str) -> Material {
    import_painted(properties, &[]).0.materials.remove(0)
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
        ("disp hills.png", "a.mtl:2: "),
        ("map_Kd gone.png", "`gone.png`"),
        ("map_Kd cut.png", "cut.png: unusable texture"),
    ] {
        let (model, warnings) = import_painted(mistake, &[("cut.png", &picture(ImageFormat::Png)[..40])]);
        assert!(warnings.contains(warning), "{warnings}");
        assert!(model.materials[0].color == Vec4::ONE && model.materials[0].color_map.is_none());
    }
}

#[test]
fn textures_are_found_and_decoded_however_they_are_named() {
    for (written, file, format) in [
        ("-clamp on -mm 0 1 -s 1 1 old oak.png", "old oak.png", ImageFormat::Png),
        ("\"maps\\oak.bmp\"", "maps/oak.bmp", ImageFormat::Bmp),
        ("C:\\art\\MAPS\\Oak.TGA", "maps/oak.tga", ImageFormat::Tga),
        ("/home/artist/oak.png", "oak.png", ImageFormat::Jpeg),
        ("oak.png", "oak.png", ImageFormat::Tga),
        // The bytes of "дуб" in Windows-1251, as Windows-1252 reads them.
        ("äóá.png", "дуб.png", ImageFormat::Png),
    ] {
        let (model, warnings) = import_painted(&format!("map_Kd {written}"), &[(file, &picture(format))]);
        let texture = model.materials[0].color_map.clone().expect(&warnings).texture;
        assert!(file.ends_with(&texture.name.to_lowercase()));
        assert_eq!(texture.pixels.dimensions(), (3, 2));
    }
}

#[test]
fn a_map_scales_and_offsets_texture_coordinates() {
    assert_eq!(
        import_painted("map_Kd -s 2 3 -o 1 oak.png", &[]).0.meshes[0].vertices[0].uv,
        Vec2::new(1.5, 0.25)
    );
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
    let [first, second] = ["a.obj", "shed/a.obj"].map(|name| {
        let mut model = load_model(&mut importer, &folder.path().join(name), &Default::default()).unwrap();
        model.materials.remove(0).color_map.unwrap().texture
    });
    assert!(Rc::ptr_eq(&first, &second));
    assert!(Rc::ptr_eq(&first, &importer.texture(&folder.path().join("oak.png")).unwrap()));
    assert_eq!(importer.files().len(), 5);
}

#[test]
fn embedded_files_are_found_like_those_on_disk() {
    const SHED: Dir =
        Dir::new("shed", &[DirEntry::File(File::new("shed/a.obj", PAINTED.as_bytes())), LIBRARY]);
    const LIBRARY: DirEntry = DirEntry::File(File::new("shed/A.MTL", b"newmtl red\nmap_Kd ..\\Dot.ppm"));
    static ROOT: Dir = Dir::new("", &[DirEntry::Dir(SHED), DirEntry::File(File::new("dot.ppm", b"P6"))]);
    let mut importer = Importer::new(Source::Embedded(&ROOT));
    assert!(load_model(&mut importer, Path::new("./shed/a.obj"), &Default::default()).is_ok());
    let gone = load_model(&mut importer, Path::new("gone.obj"), &Default::default());
    assert!(gone.is_err_and(|error| error.to_string().contains("gone.obj")));
    assert!(importer.into_warnings()[0].starts_with("dot.ppm: unusable texture"));
}

const BLACK: [u8; 4] = [0, 0, 0, 255];
const WHITE: [u8; 4] = [255; 4];

fn with_images(properties: &str, a: &[[u8; 4]], b: &[[u8; 4]]) -> Material {
    import_painted(properties, &[("a.png", &strip(a)), ("b.png", &strip(b))]).0.materials.remove(0)
}

fn texels(map: &Option<Map>) -> &[[u8; 4]] {
    map.as_ref().unwrap().texture.pixels.as_chunks().0
}

#[test]
fn opacity_decides_how_a_material_is_drawn() {
    assert_eq!(
        ["", "d 0.5", "d 0"].map(|given| material(given).alpha),
        [Alpha::Opaque, Alpha::Blend, Alpha::Opaque]
    );
    let alpha = |alphas: [u8; 2]| with_images("map_Kd a.png", &alphas.map(|a| [9, 9, 9, a]), &[WHITE]).alpha;
    let expected = [Alpha::Opaque, Alpha::Opaque, Alpha::Mask(0.5), Alpha::Blend];
    assert_eq!([[255, 255], [0, 0], [0, 255], [99, 99]].map(alpha), expected);

    let leaf = with_images("map_Kd -clamp on a.png\nmap_d b.png", &[[1, 2, 3, 255]], &[BLACK, WHITE]);
    assert_eq!(texels(&leaf.color_map), [[1, 2, 3, 0], [1, 2, 3, 255]]);
    assert_eq!((leaf.alpha, leaf.color_map.unwrap().wrap), (Alpha::Mask(0.5), [Wrap::Clamp; 2]));
}

#[test]
fn a_height_map_becomes_a_normal_map() {
    let tilted = [[100, 150, 240, 255]];
    let kept = with_images("map_Bump a.png -bm 0.5", &tilted, &[WHITE]);
    assert_eq!((texels(&kept.normal_map), kept.relief), (&tilted[..], 0.5));

    // At this width, a step from black to white is as high as two texels are wide: a slope of 45°.
    let step = with_images("bump a.png", &[[BLACK; 128], [WHITE; 128]].concat(), &[WHITE]).normal_map;
    assert_eq!(texels(&step)[126..128], [[128, 128, 255, 255], [37, 128, 218, 255]]);
}

#[test]
fn roughness_metalness_and_glow_have_maps() {
    let both = with_images("map_Pr a.png\nmap_Pm b.png\nmap_Ke b.png", &[[60, 60, 60, 255]], &[BLACK, WHITE]);
    assert_eq!(texels(&both.roughness_map), [[255, 60, 0, 255], [255, 60, 255, 255]]);
    assert_eq!((both.roughness, both.metallic, both.emissive), (1.0, 1.0, Vec3::ONE));
    let shiny = with_images("Ns 30\nPm 0.25\nmap_Ns a.png", &[BLACK, WHITE], &[WHITE]);
    assert_eq!((texels(&shiny.roughness_map), shiny.metallic), (&[WHITE, [255, 128, 255, 255]][..], 0.25));
}

#[test]
fn an_oversized_image_is_refused_from_its_header() {
    let mut header = picture(ImageFormat::Tga);
    header[12..16].fill(0xff);
    let folder = folder(&[("a.tga", &header)]);
    let error = decode_image(Source::Disk, &folder.path().join("a.tga")).unwrap_err().to_string();
    assert!(error.ends_with("a.tga: it is 65535 × 65535 pixels, over the limit of 16384 a side"), "{error}");
}

#[test]
fn a_library_that_tobj_would_refuse_keeps_its_values() {
    let loose =
        material("Ks 1 1\nNi\nKD 0,5 0,25 1 1\nkE 2\nNS 30 # shiny\nPM 0.5\nmap_Ka\nnewmtl\nKd 0 0 0");
    assert_eq!((loose.color, loose.emissive), (Vec4::new(0.5, 0.25, 1.0, 1.0), Vec3::splat(2.0)));
    assert_eq!((loose.roughness, loose.metallic), (0.5, 0.5));
}
