//! The files that a scene names, relative to its own folder, with a note of each that was read.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::Result;

use crate::geometry::{Importer, Model, Source, Texture, decode_image};

/// Called with the share that is done, and what is being done.
pub type Progress = Rc<dyn Fn(f64, &str)>;

pub struct Files {
    source: Source,
    folder: PathBuf,
    importer: Importer,
    progress: Progress,
    read: Vec<PathBuf>,
    warnings: Vec<String>,
}

impl Files {
    pub fn new(source: Source, folder: &Path, progress: &Progress) -> Self {
        let (progress, shared) = (progress.clone(), progress.clone());
        let importer =
            Importer::new(source).with_progress(Box::new(move |share, doing| shared(share, doing)));
        Self { source, folder: folder.into(), importer, progress, read: Vec::new(), warnings: Vec::new() }
    }

    /// A scene written on Windows may have backslashes.
    pub fn path(&self, name: &Path) -> PathBuf {
        let plain = self.folder.join(name);
        if plain.exists() { plain } else { self.folder.join(name.to_string_lossy().replace('\\', "/")) }
    }

    pub fn text(&mut self, path: &Path) -> Result<String> {
        self.read.push(path.into());
        self.source.read_text(path)
    }

    pub fn image(&mut self, path: &Path) -> Result<image::DynamicImage> {
        self.read.push(path.into());
        decode_image(self.source, path)
    }

    pub fn model(&mut self, path: &Path) -> Result<Model> {
        self.importer.model(path)
    }

    /// As in a model, a texture that cannot be read is a warning.
    pub fn texture(&mut self, name: &Path) -> Option<Rc<Texture>> {
        let texture = self.importer.texture(&self.path(name));
        texture.map_err(|error| self.warn(format!("{error:#}"))).ok()
    }

    pub fn warn(&mut self, warning: String) {
        self.warnings.push(warning);
    }

    pub fn show(&self, share: f64, doing: &str) {
        (self.progress)(share, doing);
    }

    /// Every file on disk that was read, and the warnings.
    pub fn finish(mut self) -> (Vec<PathBuf>, Vec<String>) {
        self.read.extend(self.importer.files());
        self.read.retain(|_| matches!(self.source, Source::Disk));
        (self.read, [self.importer.into_warnings(), self.warnings].concat())
    }
}
