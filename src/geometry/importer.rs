//! What the OBJ and glTF readers share: textures, warnings and progress.

use std::{
    collections::{BTreeSet, HashMap, HashSet},
    fmt::Display,
    path::{Path, PathBuf},
    rc::Rc,
};

use anyhow::{Result, anyhow};

use super::conversions::Conversions;
use super::limits::MAX_TEXTURE_BYTES;
use super::normal_maps::{self, Mended};
use super::source::file_name;
use super::{Source, Texture, images};

type Progress = Box<dyn Fn(f64, &str)>;

/// Lasts for all of a scene's models, so that they share their textures.
pub struct Importer {
    pub(super) source: Source,
    pub(super) conversions: Conversions,
    /// Failures are kept too, so that each file is tried once.
    textures: HashMap<PathBuf, Result<Rc<Texture>, String>>,
    /// Those inside a model, by its file and their number. A model is read again for each animation that it plays.
    pub(super) embedded: HashMap<(PathBuf, usize), Option<Rc<Texture>>>,
    /// By the texture that was given as one, which is kept alive so that its address stays its own.
    normal_maps: HashMap<*const Texture, (Rc<Texture>, Option<Rc<Texture>>)>,
    texture_bytes: u64,
    files: BTreeSet<PathBuf>,
    warnings: Vec<String>,
    progress: Progress,
}

impl Importer {
    pub fn new(source: Source) -> Self {
        Self {
            source,
            conversions: Conversions::default(),
            textures: HashMap::new(),
            embedded: HashMap::new(),
            normal_maps: HashMap::new(),
            texture_bytes: 0,
            files: BTreeSet::new(),
            warnings: Vec::new(),
            progress: Box::new(|_, _| {}),
        }
    }

    /// `progress` is told the share of the current model that is done, and what is being done.
    pub fn with_progress(self, progress: Progress) -> Self {
        Self { progress, ..self }
    }

    /// Decodes each file once, whatever the path to it.
    pub fn texture(&mut self, path: &Path) -> Result<Rc<Texture>> {
        let identity = self.source.identity(path);
        if !self.textures.contains_key(&identity) {
            let texture = self.read(path).and_then(|bytes| {
                self.decode_texture(&file_name(path), &bytes)
                    .map_err(|error| anyhow!("{}: unusable texture: {error}", path.display()))
            });
            self.textures.insert(identity.clone(), texture.map_err(|error| error.to_string()));
        }
        self.textures[&identity].clone().map_err(anyhow::Error::msg)
    }

    /// `texture` as a tangent-space normal map, or else a warning.
    pub fn normal_map(&mut self, texture: &Rc<Texture>) -> Option<Rc<Texture>> {
        let mut mend = || {
            let mut warn =
                |problem| self.warnings.push(format!("the normal map `{}` {problem}", texture.name));
            let pixels = match normal_maps::mend(&texture.pixels) {
                Mended::AsItIs => return Some(texture.clone()),
                Mended::Completed(pixels) => pixels,
                Mended::FromHeights(pixels) => {
                    warn("is grey, so it is read as heights");
                    pixels
                }
                Mended::Unusable => {
                    warn("holds no tangent-space normals, so it is ignored");
                    return None;
                }
            };
            Some(Rc::new(Texture { name: texture.name.clone(), pixels }))
        };
        self.normal_maps.entry(Rc::as_ptr(texture)).or_insert_with(|| (texture.clone(), mend())).1.clone()
    }

    /// Every file read so far, including those that were refused.
    pub fn files(&self) -> Vec<PathBuf> {
        self.files.iter().cloned().collect()
    }

    /// Each warning once, in the order they arose.
    pub fn into_warnings(mut self) -> Vec<String> {
        let mut seen = HashSet::new();
        self.warnings.retain(|warning| seen.insert(warning.clone()));
        self.warnings
    }

    pub(super) fn read(&mut self, path: &Path) -> Result<Vec<u8>> {
        self.note_file(path);
        self.source.read(path)
    }

    /// The texture that `referrer` calls `name`, or else a warning.
    pub(super) fn find_texture(&mut self, referrer: &Path, name: &str) -> Option<Rc<Texture>> {
        let Some(path) = self.source.find(referrer, name) else {
            self.warn(referrer, format_args!("cannot find the texture `{name}`"));
            return None;
        };
        self.texture(&path).map_err(|error| self.warnings.push(error.to_string())).ok()
    }

    pub(super) fn decode_texture(&mut self, name: &str, bytes: &[u8]) -> Result<Rc<Texture>> {
        let pixels = images::decode(bytes, MAX_TEXTURE_BYTES - self.texture_bytes)?.into_rgba8();
        self.texture_bytes += pixels.len() as u64;
        Ok(Rc::new(Texture { name: name.to_owned(), pixels }))
    }

    pub(super) fn warn(&mut self, path: &Path, message: impl Display) {
        self.warnings.push(format!("{}: {message}", path.display()));
    }

    pub(super) fn warn_at(&mut self, path: &Path, line: u32, message: impl Display) {
        self.warnings.push(format!("{}:{line}: {message}", path.display()));
    }

    pub(super) fn report(&self, share: f64, doing: &str) {
        (self.progress)(share, doing);
    }

    pub(super) fn note_file(&mut self, path: &Path) {
        self.files.insert(path.to_owned());
    }
}
