//! Reads the files that a scene names, relative to its folder, and records them for the viewer to watch.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Result, ensure};

use crate::document::is_invisible;
use crate::geometry::{Importer, Model, Playing, Source, Texture, decode_image, decode_text, load_model};

/// Of a scene, a table or a GeoJSON file.
const MAX_TEXT_BYTES: u64 = 1 << 30;

/// Called with the fraction done and the name of the current step.
pub type Progress = Rc<dyn Fn(f64, &str)>;

pub struct LoadOptions {
    /// Replaces the scene's own.
    pub seed: Option<u32>,
    /// If false, no LODs are generated.
    pub is_for_drawing: bool,
    pub progress: Progress,
    /// Every file on disk that was asked for, whether or not the world then loaded.
    pub files: Rc<RefCell<Vec<PathBuf>>>,
}

impl Default for LoadOptions {
    fn default() -> Self {
        Self { seed: None, is_for_drawing: true, progress: Rc::new(|_, _| {}), files: Rc::default() }
    }
}

pub struct Files {
    source: Source,
    folder: PathBuf,
    importer: Importer,
    progress: Progress,
    read: Rc<RefCell<Vec<PathBuf>>>,
    warnings: Vec<String>,
}

impl Files {
    pub fn new(source: Source, folder: &Path, loading: &LoadOptions) -> Self {
        let (progress, shared) = (loading.progress.clone(), loading.progress.clone());
        // Embedded files never change, so they need no watching.
        let read = if matches!(source, Source::Disk) { loading.files.clone() } else { Rc::default() };
        let importer =
            Importer::new(source).with_progress(Box::new(move |share, doing| shared(share, doing)));
        Self { source, folder: folder.into(), importer, progress, read, warnings: Vec::new() }
    }

    /// A scene written on Windows may have backslashes, any letter case, and its author's drive and folders.
    pub fn path(&self, name: &Path) -> PathBuf {
        let written = name.to_string_lossy();
        let as_written = [self.folder.join(name), self.folder.join(written.replace('\\', "/"))];
        if let Some(path) = as_written.into_iter().find(|path| path.exists()) {
            return path;
        }
        let name = as_meant(&written);
        let path = self.folder.join(&name);
        let has_drive = name.get(1..3) == Some(":/");
        let is_same =
            |found: &PathBuf| found.to_string_lossy().to_lowercase() == path.to_string_lossy().to_lowercase();
        let found = self.source.find(&self.folder.join("scene"), &name);
        found.filter(|found| has_drive || is_same(found)).unwrap_or(path)
    }

    pub fn bytes(&mut self, path: &Path) -> Result<Vec<u8>> {
        self.read.borrow_mut().push(path.into());
        self.source.read(path)
    }

    pub fn text(&mut self, path: &Path) -> Result<String> {
        let is_folder = path.as_os_str().is_empty() || path.is_dir();
        ensure!(!is_folder, "'{}' is a folder; is the file's name missing?", path.display());
        ensure!(
            !path.metadata().is_ok_and(|file| file.len() > MAX_TEXT_BYTES),
            "{} is over the limit of {} GiB for text",
            path.display(),
            MAX_TEXT_BYTES >> 30
        );
        let bytes = self.bytes(path)?;
        // UTF-16 has zero bytes and is detected reliably. A code page is only a guess, so it gets a warning.
        if str::from_utf8(&bytes).is_err() && !bytes.contains(&0) {
            self.warn(format!("{} is not UTF-8, so it is read as Windows-1252", path.display()));
        }
        Ok(decode_text(&bytes).into_owned())
    }

    /// For a file whose `bytes` have been asked for, so that it is watched already.
    pub fn image(&self, path: &Path) -> Result<image::DynamicImage> {
        decode_image(self.source, path)
    }

    pub fn model(&mut self, path: &Path, playing: &Playing) -> Result<Model> {
        self.read.borrow_mut().push(path.into());
        load_model(&mut self.importer, path, playing)
    }

    /// As in a model, a texture that cannot be read is a warning.
    pub fn texture(&mut self, name: &Path) -> Option<Rc<Texture>> {
        self.read.borrow_mut().push(self.path(name));
        let texture = self.importer.texture(&self.path(name));
        texture.map_err(|error| self.warn(format!("{error:#}"))).ok()
    }

    pub fn normal_map(&mut self, texture: &Rc<Texture>) -> Option<Rc<Texture>> {
        self.importer.normal_map(texture)
    }

    pub fn warn(&mut self, warning: String) {
        self.warnings.push(warning);
    }

    pub fn show(&self, share: f64, doing: &str) {
        (self.progress)(share, doing);
    }

    /// Returns the warnings.
    pub fn finish(self) -> Vec<String> {
        if matches!(self.source, Source::Disk) {
            self.read.borrow_mut().extend(self.importer.files());
        }
        [self.importer.into_warnings(), self.warnings].concat()
    }
}

/// In double quotes, TOML reads the `\t` of `data\trees.csv` as a tab. A pasted path may have invisible marks.
fn as_meant(name: &str) -> String {
    const ESCAPES: [(char, &str); 7] = [
        ('\\', "/"),
        ('\t', "/t"),
        ('\n', "/n"),
        ('\r', "/r"),
        ('\u{8}', "/b"),
        ('\u{c}', "/f"),
        ('\u{1b}', "/e"),
    ];
    let name = ESCAPES.iter().fold(name.to_owned(), |name, (read, typed)| name.replace(*read, typed));
    name.replace(is_invisible, "").trim().trim_matches('"').to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_typed_on_windows_finds_its_file_and_no_other() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("data/trees.csv");
        std::fs::create_dir(folder.path().join("data")).unwrap();
        std::fs::write(&file, "here").unwrap();
        let mut files = Files::new(Source::Disk, folder.path(), &LoadOptions::default());
        let mut read = |name: &str| files.text(&files.path(Path::new(name))).ok();
        for name in
            ["data\\trees.csv", "data\trees.csv", "Data/Trees.CSV ", "\u{202a}C:\\Me\\data\\trees.csv"]
        {
            assert_eq!(read(name).as_deref(), Some("here"), "{name}");
        }
        assert_eq!(read("old/data/trees.csv"), None);
    }
}
