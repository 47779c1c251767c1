//! Folders of tiles, as different tools name and number them.

use super::*;

/// At zoom 10, tile 512, 340 has its north-west corner on the Greenwich meridian at 51.618017 N.
const PLACE: &str = "[place]\nlongitude = 0\nlatitude = 51.618017\n";
const TILES: [(u32, u32, f32); 4] = [(511, 339, 1.0), (512, 339, 2.0), (511, 340, 3.0), (512, 340, 4.0)];

fn save(folder: &TempDir, name: &str, side: u32, metres: f32) {
    let path = folder.path().join(name);
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    if name.ends_with("tif") {
        std::fs::write(path, geotiff::floats(side, |_, _| metres, |_| {})).unwrap();
    } else {
        RgbaImage::from_pixel(side, side, encoded("terrarium", metres)).save(path).unwrap();
    }
}

fn world(folder: &TempDir, place: &str, tiles: &str) -> anyhow::Result<World> {
    let encoding = if tiles.ends_with("tif") { "" } else { "encoding = 'terrarium'" };
    load(folder, &format!("{place}[terrain.elevation]\ntiles = '{tiles}'\n{encoding}"))
}

fn quarters(world: &World) -> [f64; 4] {
    [(-9e3, -9e3), (9e3, -9e3), (-9e3, 9e3), (9e3, 9e3)]
        .map(|(x, z)| (height(world, x, z) * 100.0).round() / 100.0)
}

#[test]
fn tiles_lie_where_their_numbers_say() {
    for (saved, given, side) in [
        ("t/10/X/Y.png", "t", 16),
        ("t/10/X/S.png", "t", 16),
        ("t/10/Y/X.png", "t/", 16),
        ("t/10/X/Y@2x.webp", "t/{z}/{x}/{y}", 16),
        ("t/10/X/Y.png", "t", 260),
        ("t/10/X/S.tif", "t\\{z}\\{x}\\{-y}.tif", 16),
        ("t/dem_10-X-Y.PNG", "t/dem_{z}-{x}-{y}.png", 16),
    ] {
        let folder = TempDir::new().unwrap();
        for (x, y, metres) in TILES {
            let numbers = [('X', x), ('Y', y), ('S', 1023 - y)];
            let name =
                numbers.iter().fold(saved.to_owned(), |name, (key, n)| name.replace(*key, &n.to_string()));
            save(&folder, &name, side, metres);
            std::fs::write(folder.path().join(name + ".aux.xml"), "<PAMDataset/>").unwrap();
        }
        std::fs::write(folder.path().join("t/11"), "not a folder").unwrap();
        let world = world(&folder, PLACE, given).unwrap();
        assert_eq!((quarters(&world), world.warnings.len()), ([1.0, 2.0, 3.0, 4.0], 0), "{saved}");
    }
}

#[test]
fn a_missing_tile_is_filled_from_its_neighbours() {
    let folder = TempDir::new().unwrap();
    TILES.iter().for_each(|(x, y, _)| save(&folder, &format!("t/10/{x}/{y}.png"), 16, 700.0));
    std::fs::write(folder.path().join("t/10/511/339.png"), "").unwrap();
    let world = world(&folder, PLACE, "t").unwrap();
    assert_eq!(quarters(&world), [700.0; 4]);
    assert_eq!(world.warnings[0], "1 tiles are missing between those of zoom 10");
}

#[test]
fn tiles_join_across_the_equator_and_the_date_line() {
    let folder = TempDir::new().unwrap();
    for (name, metres) in [("1023/512", 1.0), ("0/512", 2.0), ("1023/511", 3.0), ("0/511", 4.0)] {
        save(&folder, &format!("t/10/{name}.png"), 16, metres);
    }
    let read = |tiles| world(&folder, "[place]\nlongitude = 180\nlatitude = 0\n", tiles).unwrap();
    assert!(quarters(&read("t")) == [3.0, 4.0, 1.0, 2.0] && read("t").warnings[0].contains("{-y}"));
    assert_eq!(quarters(&read("t/{z}/{x}/{-y}.png")), [1.0, 2.0, 3.0, 4.0]);
    std::fs::write(folder.path().join("t/tilemapresource.xml"), "").unwrap();
    assert_eq!(quarters(&read("t")), [1.0, 2.0, 3.0, 4.0]);
}

#[test]
fn what_is_not_a_folder_of_tiles_says_what_to_change() {
    let folder = TempDir::new().unwrap();
    save(&folder, "t/10/200/200.png", 4, 1.0);
    for (given, named) in [
        ("t", "Web Mercator"),
        ("t/10", "folder that holds the zoom levels"),
        ("t/10/200/200.png", "`image`"),
        ("t/10/{x}/{y}.png", "{z}"),
        ("dem.mbtiles", "unpack"),
    ] {
        let error = format!("{:#}", world(&folder, PLACE, given).err().unwrap());
        assert!(error.contains(named), "{error}");
    }
}
