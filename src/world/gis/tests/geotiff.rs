//! GeoTIFF, with the tags that GDAL writes.

use std::io::Cursor;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use proptest::{collection::vec, sample::Index};
use tiff::encoder::colortype::{ColorType, Gray32Float, GrayI16, RGB8};
use tiff::encoder::{Compression, DirectoryEncoder, TiffEncoder, TiffKindStandard, TiffValue};
use tiff::tags::Tag;

use super::*;
use crate::world::gis::geotiff::decode;

type Tags<'a, 'b> = DirectoryEncoder<'a, &'b mut Cursor<Vec<u8>>, TiffKindStandard>;

const SCENE: &str = "[place]\nlongitude = 10\nlatitude = 50\n[terrain]\nelevation = { image = 'a.tif' }\n";

fn tiff<C: ColorType>(side: u32, samples: &[C::Inner], tag: impl Fn(&mut Tags)) -> Vec<u8>
where
    [C::Inner]: TiffValue,
{
    let mut file = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut file).unwrap().with_compression(Compression::Lzw);
    let mut image = encoder.new_image::<C>(side, side).unwrap();
    image.rows_per_strip(3).unwrap();
    tag(image.encoder());
    image.write_data(samples).unwrap();
    file.into_inner()
}

pub fn floats(side: u32, heights: impl Fn(u32, u32) -> f32, tag: impl Fn(&mut Tags)) -> Vec<u8> {
    tiff::<Gray32Float>(
        side,
        &(0..side * side).map(|at| heights(at % side, at / side)).collect::<Vec<_>>(),
        tag,
    )
}

/// `keys` are pairs of a key and its value.
fn place(tags: &mut Tags, [x, y]: [f64; 2], step: f64, keys: &[[u16; 2]]) {
    let entries = keys.iter().flat_map(|&[key, value]| [key, 0, 1, value]);
    let directory: Vec<_> = [1, 1, 0, keys.len() as u16].into_iter().chain(entries).collect();
    tags.write_tag(Tag::GeoKeyDirectoryTag, &directory[..]).unwrap();
    tags.write_tag(Tag::ModelPixelScaleTag, &[step, step, 0.0][..]).unwrap();
    tags.write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, x, y, 0.0][..]).unwrap();
}

fn geographic(tags: &mut Tags) {
    place(tags, [9.996, 50.004], 0.001, &[[1024, 2]]);
}

fn world(file: Vec<u8>, scene: &str) -> anyhow::Result<World> {
    let folder = TempDir::new().unwrap();
    std::fs::write(folder.path().join("a.tif"), file).unwrap();
    load(&folder, scene)
}

fn ramp(x: u32, y: u32) -> f32 {
    (100 + 10 * x + y) as f32
}

#[test]
fn a_geotiff_lies_where_its_tags_say() {
    // 100 m east and 100 m south of the origin, which is in the middle: so many pixels from the first one.
    let (in_degrees, in_mercator) =
        ([3.5 + 100.0 / 71.696, 3.5 + 100.0 / 111.229], [3.5 + 1.5527, 3.5 + 1.5571]);
    for (file, [x, y]) in [
        (floats(8, ramp, geographic), in_degrees),
        (floats(8, ramp, |tags| place(tags, [9.9965, 50.0035], 0.001, &[[1024, 2], [1025, 2]])), in_degrees),
        (
            floats(8, ramp, |tags| place(tags, [1_112_794.9, 6_446_675.8], 100.0, &[[3072, 3857]])),
            in_mercator,
        ),
    ] {
        let found = height(&world(file, SCENE).unwrap(), 100.0, 100.0);
        assert!((found - (100.0 + 10.0 * x + y)).abs() < 0.01, "{found}");
    }
}

#[test]
fn integers_have_their_no_data_value_their_scale_and_their_unit() {
    let samples: Vec<i16> = (0..64).map(|at| if at % 8 < 5 { 77 } else { -1000 }).collect();
    let file = tiff::<GrayI16>(8, &samples, |tags| {
        geographic(tags);
        tags.write_tag(Tag::GdalNodata, "77").unwrap();
        let items = r#"<Item sample="0" role="scale">0.1</Item><Item sample="0" role="unittype">ft</Item>"#;
        tags.write_tag(Tag::Unknown(42_112), items).unwrap();
    });
    let world = world(file, SCENE).unwrap();
    assert!((height(&world, -200.0, 0.0) + 30.48).abs() < 1e-3 && world.warnings[0].starts_with("40 of"));
}

#[test]
fn a_map_is_transparent_where_all_its_bands_have_no_data() {
    let file = tiff::<RGB8>(2, &[0, 0, 0, 0, 9, 0, 1, 2, 3, 4, 5, 6], |tags| {
        geographic(tags);
        tags.write_tag(Tag::GdalNodata, "0").unwrap();
    });
    let map = world(file, &SCENE.replace("elevation", "map")).unwrap().drape.unwrap();
    assert_eq!(map.texels, [[0; 4], [0, 9, 0, 255], [1, 2, 3, 255], [4, 5, 6, 255]]);
}

#[test]
fn what_cannot_be_placed_or_read_says_what_to_change() {
    let utm =
        floats(8, ramp, |tags| place(tags, [5e5, 5e6], 30.0, &[[1024, 1], [3072, 32_632], [3076, 9001]]));
    let error = |file, scene: &str| format!("{:#}", world(file, scene).err().unwrap());
    let said = error(utm.clone(), SCENE);
    assert!(["EPSG:32632", "gdalwarp", "size = [240, 240]"].iter().all(|part| said.contains(part)), "{said}");
    let sized = SCENE.replace(" }", ", size = [240, 240] }");
    assert_eq!(height(&world(utm.clone(), &sized).unwrap(), 15.0, 15.0), 144.0);
    assert!(error(utm.clone(), &sized.replace(" }", ", range = [0, 9] }")).contains("no `range`"));
    assert!(error(utm[..utm.len() / 2].to_vec(), SCENE).contains("incomplete"));
    assert!(error(floats(8, ramp, |_| {}), SCENE).contains("`bounds`"));
    let huge = floats(8, ramp, |tags| tags.write_tag(Tag::ImageWidth, 1_u32 << 30).unwrap());
    assert!(error(huge, SCENE).contains("over the limit"));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_damaged_geotiff_gives_an_error_or_all_its_pixels(
        is_colour: bool,
        changes in vec((any::<Index>(), prop_oneof![0..9_u8, any::<u8>()]), 1..4),
    ) {
        let mut file = if is_colour { tiff::<RGB8>(4, &[9; 48], geographic) } else { floats(4, ramp, geographic) };
        for (at, byte) in changes {
            *at.get_mut(&mut file) = byte;
        }
        if let Ok(picture) = decode(&file) {
            let count = match picture.pixels {
                Pixels::Image(image) => (image.width() * image.height()) as usize,
                Pixels::Band { values, .. } => values.len(),
            };
            prop_assert_eq!(count, picture.size.element_product() as usize);
        }
    }
}
