//! Finds tiles on disk, in `z/x/y` folders or by a template such as `dem/{z}-{x}-{y}.png`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::picture::has_extension;

const IMAGES: [&str; 9] = ["png", "pngraw", "jpg", "jpeg", "tga", "bmp", "webp", "tif", "tiff"];
const NUMBERS: [&str; 3] = ["{z}", "{x}", "{y}"];
const MAX_ZOOM: u32 = 24;

/// The files of one zoom level, by the x and y in their names.
pub type Level = BTreeMap<[u32; 2], PathBuf>;

pub struct TileNames {
    pub folder: PathBuf,
    /// A pattern for each folder below that one, and for the file.
    steps: Vec<String>,
    /// `None` unless a template has `{y}` or `{-y}`.
    pub counts_from_south: Option<bool>,
}

impl TileNames {
    pub fn new(path: &Path) -> Result<Self> {
        let name = path.to_string_lossy();
        ensure!(!name.contains("://"), "nothing is downloaded, so save the tiles in a folder and name that");
        ensure!(
            !has_extension(path, &["mbtiles", "pmtiles", "gpkg", "zip"]) || path.is_dir(),
            "{name} is an archive; unpack it into z/x/y folders, as `mb-util` or `tile-join -e` does"
        );
        ensure!(!path.is_file(), "{name} is one file, so name it with `image`");
        let steps =
            || path.iter().map(|step| step.to_string_lossy().to_ascii_lowercase().replace("{-y}", "{y}"));
        let Some(first) = steps().position(|step| NUMBERS.iter().any(|number| step.contains(number))) else {
            return Ok(Self {
                folder: path.into(),
                steps: NUMBERS.map(String::from).into(),
                counts_from_south: None,
            });
        };
        let steps: Vec<_> = steps().skip(first).collect();
        ensure!(
            NUMBERS.iter().all(|number| steps.concat().matches(number).count() == 1),
            "the template {name} needs each of {{z}}, {{x}} and {{y}} once"
        );
        let folder = if first == 0 { ".".into() } else { path.iter().take(first).collect() };
        Ok(Self { folder, steps, counts_from_south: Some(name.to_ascii_lowercase().contains("{-y}")) })
    }

    /// By zoom level. Never empty.
    pub fn find(&self) -> Result<BTreeMap<u32, Level>> {
        let mut levels = BTreeMap::new();
        std::fs::read_dir(&self.folder).with_context(|| format!("cannot read {}", self.folder.display()))?;
        search(&self.folder, &self.steps, [0; 3], &mut levels);
        ensure!(
            !levels.is_empty(),
            "{} holds no images named {}; name the folder that holds the zoom levels, or give a template such as \"dem/{{z}}_{{x}}_{{y}}.png\"",
            self.folder.display(),
            self.steps.join("/")
        );
        Ok(levels)
    }
}

fn search(folder: &Path, steps: &[String], numbers: [u32; 3], levels: &mut BTreeMap<u32, Level>) {
    let mut paths: Vec<_> =
        std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    for path in paths {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        let Some([z, x, y]) = matched(&steps[0], &name, numbers).filter(|&[z, ..]| z <= MAX_ZOOM) else {
            continue;
        };
        if steps.len() > 1 {
            search(&path, &steps[1..], [z, x, y], levels);
        // A download that failed leaves an empty file.
        } else if path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0) {
            levels.entry(z).or_default().entry([x, y]).or_insert(path);
        }
    }
}

/// Adds the numbers in `name` to those that are known. A pattern with no extension takes `1583.png` or
/// `1583@2x.webp`, but not the sidecar `1583.png.aux.xml`.
fn matched(mut pattern: &str, mut name: &str, mut numbers: [u32; 3]) -> Option<[u32; 3]> {
    while let Some(letter) = pattern.chars().next() {
        if let Some(index) = NUMBERS.iter().position(|number| pattern.starts_with(number)) {
            let (digits, rest) = name.split_at(name.bytes().take_while(u8::is_ascii_digit).count());
            numbers[index] = digits.parse().ok()?;
            (pattern, name) = (&pattern[NUMBERS[index].len()..], rest);
        } else {
            (pattern, name) = (&pattern[letter.len_utf8()..], name.strip_prefix(letter)?);
        }
    }
    let is_image = name.rsplit_once('.').is_none_or(|(_, extension)| IMAGES.contains(&extension));
    (name.is_empty() || (name.starts_with(['.', '@']) && is_image)).then_some(numbers)
}
