//! Chooses a model's reader by the file's extension and first bytes.

use std::path::Path;

use anyhow::{Result, anyhow, ensure};

use super::signature::mistaken_format;
use super::{Importer, Model, gltf, obj};

/// Which of a model's animations is wanted.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Playing {
    #[default]
    Nothing,
    /// If it has any.
    First,
    /// Or numbered, from 0.
    Named(String),
}

impl Playing {
    /// Its place among a file's animations.
    pub fn among(&self, names: &[String]) -> Result<Option<usize>> {
        let Self::Named(wanted) = self else {
            return Ok((*self == Self::First && !names.is_empty()).then_some(0));
        };
        ensure!(!names.is_empty(), "has no animations, so it cannot play '{wanted}'");
        let by_number = || wanted.parse().ok().filter(|&number| number < names.len());
        let found = names.iter().position(|name| name == wanted).or_else(by_number);
        ensure!(found.is_some(), "has no animation '{wanted}'; it has {:.2000}", names.join(", "));
        Ok(found)
    }
}

/// Broken geometry is an error. A missing library, material or texture is a warning.
pub fn load_model(importer: &mut Importer, path: &Path, playing: &Playing) -> Result<Model> {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    ensure!(
        extension == "obj" || extension == "gltf" || extension == "glb",
        "{}: unsupported model format; the supported ones are .obj, .gltf and .glb",
        path.display()
    );
    importer.note_file(path);
    let head = importer.source.read_head(path)?;
    let is_obj = extension == "obj" && !gltf::starts(&head);
    let mut model = if is_obj {
        playing.among(&[]).map_err(|error| anyhow!("{}: {error}", path.display()))?;
        obj::load(importer, path)
    } else {
        gltf::load(importer, path, playing)
    };
    model.iter_mut().for_each(Model::settle_opacities);
    importer.report(1.0, "done");
    model.map_err(|error| match mistaken_format(&head) {
        Some(reason) => anyhow!("{}: {reason}", path.display()),
        None => error,
    })
}
