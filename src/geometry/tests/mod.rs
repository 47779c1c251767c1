//! Imports of small files, written the ways that exporters and people write them.

mod damage;
mod gltf;
mod gltf_animation;
mod gltf_compression;
mod gltf_file;
mod gltf_materials;
mod lod;
mod mtl;
mod obj;
mod obj_polygons;

use std::{fs, io::Cursor};

use glam::Vec3;
use image::{DynamicImage, ImageFormat, Rgb, RgbImage, RgbaImage};
use tempfile::TempDir;

pub use self::gltf_animation::rigged;
pub use self::gltf_file::GltfFile;
use super::{Importer, Model, Playing, Source, Vertex, load_model};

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
    try_playing(files, &Playing::First)
}

fn try_playing(files: Files, playing: &Playing) -> anyhow::Result<(Model, String)> {
    let mut importer = Importer::new(Source::Disk);
    let model = load_model(&mut importer, &folder(files).path().join(files[0].0), playing)?;
    Ok((model, importer.into_warnings().join("\n")))
}

fn picture(format: ImageFormat) -> Vec<u8> {
    encoded(RgbImage::from_pixel(3, 2, Rgb([9, 99, 199])), format)
}

/// A PNG one pixel high.
fn strip(pixels: &[[u8; 4]]) -> Vec<u8> {
    encoded(RgbaImage::from_raw(pixels.len() as u32, 1, pixels.concat()).unwrap(), ImageFormat::Png)
}

fn encoded(image: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

fn triangles(model: &Model) -> impl Iterator<Item = [Vertex; 3]> {
    let mesh = &model.meshes[0];
    mesh.triangles().iter().map(|triangle| triangle.map(|index| mesh.vertices[index as usize]))
}

fn vector_areas(model: &Model) -> impl Iterator<Item = Vec3> {
    triangles(model).map(|[a, b, c]| (b.position - a.position).cross(c.position - a.position) / 2.0)
}

fn refusal(files: Files) -> String {
    try_import(files).err().expect("it was accepted").to_string()
}
