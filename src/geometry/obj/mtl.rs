//! Runs tobj on an MTL file's mended text. A mistake here only changes the look, so it is a warning.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail, ensure};
use glam::{Vec2, Vec3};

use super::statement::{Splitter, Statement, first_word, mended_number};
use crate::geometry::signature::mistaken_format;
use crate::geometry::{Importer, Wrap, text};

/// A material as written, with no textures loaded.
#[derive(Default)]
pub struct Definition {
    pub written: tobj::Material,
    /// What its maps' files are relative to. `None` if no library defines it.
    pub library: Option<PathBuf>,
}

pub struct TextureMap {
    pub file: String,
    pub uv_transform: UvTransform,
    pub wrap: Wrap,
    pub relief: f32,
}

#[derive(Clone, Copy, PartialEq)]
pub struct UvTransform {
    pub scale: Vec2,
    pub offset: Vec2,
}

pub fn read(importer: &mut Importer, path: &Path) -> Result<Vec<Definition>> {
    let bytes = importer.read(path)?;
    let text = text::decode(&bytes);
    let is_from_blender = text.starts_with("# Blender");
    let mut mended = String::new();
    let mut visit = |statement: Statement| {
        if statement.keyword == "newmtl" || !mended.is_empty() {
            match mend(statement, is_from_blender) {
                Ok(line) => mended.extend([&line, "\n"]),
                Err(error) => importer.warn_at(path, statement.line, error),
            }
        }
        Ok(())
    };
    let mut splitter = Splitter::default();
    splitter.feed(&text, &mut visit)?;
    splitter.finish(&mut visit)?;
    let unusable = |reason: &dyn Display| anyhow!("unusable library {}: {reason}", path.display());
    let (materials, _) = tobj::load_mtl_buf(&mut mended.as_bytes()).map_err(|error| unusable(&error))?;
    match mistaken_format(&bytes) {
        Some(reason) if materials.is_empty() => Err(unusable(&reason)),
        _ => Ok(materials
            .into_iter()
            .map(|written| Definition { written, library: Some(path.to_owned()) })
            .collect()),
    }
}

/// The line that tobj should read, which is empty for a statement that has no use here.
fn mend(Statement { keyword, arguments, .. }: Statement, is_from_blender: bool) -> Result<String> {
    let arguments = arguments.trim();
    let keyword_for_tobj = match keyword {
        // A nameless material must still end the one before it.
        "newmtl" => {
            return Ok(format!("newmtl {}", if arguments.is_empty() { "(nameless)" } else { arguments }));
        }
        "kd" | "ke" => {
            let numbers = arguments.split_whitespace().map(number).collect::<Result<Vec<_>>>()?;
            let ([red @ green @ blue] | [red, green, blue] | [red, green, blue, _]) = numbers[..] else {
                bail!("a colour needs one number or three");
            };
            return Ok(format!("K{} {red} {green} {blue}", &keyword[1..]));
        }
        "d" | "tr" | "ns" | "pr" | "pm" => {
            return Ok(format!(
                "{} {}",
                if keyword == "ns" { "Ns" } else { keyword },
                number(first_word(arguments).0)?
            ));
        }
        "map_kd" => "map_Kd",
        "map_bump" => "bump",
        "map_norm" | "map_kn" => "norm",
        // Blender puts its roughness image here unchanged, though shininess is the opposite.
        "map_ns" if is_from_blender => "map_pr",
        "map_d" | "map_ke" | "map_ns" | "map_pr" | "map_pm" | "bump" | "norm" => keyword,
        "disp" | "map_disp" | "decal" | "map_tr" | "map_ks" => {
            bail!("ignoring `{keyword}`, which is not drawn")
        }
        _ => return Ok(String::new()),
    };
    ensure!(!TextureMap::new(arguments).file.is_empty(), "`{keyword}` names no file");
    Ok(format!("{keyword_for_tobj} {arguments}"))
}

impl Definition {
    /// The arguments of a statement that tobj has no field for.
    pub fn other(&self, keyword: &str) -> Option<&String> {
        self.written.unknown_param.get(keyword)
    }

    pub fn other_number(&self, keyword: &str) -> Option<f32> {
        self.other(keyword)?.parse().ok()
    }

    /// In order of importance.
    pub fn maps(&self) -> impl Iterator<Item = TextureMap> {
        let written = &self.written;
        let maps = [
            written.diffuse_texture.as_ref(),
            written.dissolve_texture.as_ref(),
            self.other("map_ke"),
            self.other("norm"),
            written.normal_texture.as_ref(),
            self.other("map_pr"),
            written.shininess_texture.as_ref(),
            self.other("map_pm"),
        ];
        maps.into_iter().flatten().map(|arguments| TextureMap::new(arguments))
    }

    /// A vertex has only one set of UVs, so all maps use the first one's transform.
    pub fn uv_transform(&self) -> UvTransform {
        self.maps().next().unwrap_or_else(|| TextureMap::new("")).uv_transform
    }
}

impl TextureMap {
    /// Options come first, and the rest is the file name, spaces and all.
    pub fn new(mut arguments: &str) -> Self {
        let (mut scale, mut offset, mut relief, mut wrap) = (Vec3::ONE, Vec3::ZERO, [1.0], Wrap::Repeat);
        loop {
            let (option, rest) = first_word(arguments);
            arguments = match option {
                "-s" => take_numbers(rest, scale.as_mut()),
                "-o" => take_numbers(rest, offset.as_mut()),
                "-bm" => take_numbers(rest, &mut relief),
                "-t" | "-mm" => take_numbers(rest, &mut [0.0; 3]),
                "-clamp" => {
                    let (switch, rest) = first_word(rest);
                    wrap = if switch.eq_ignore_ascii_case("on") { Wrap::Clamp } else { Wrap::Repeat };
                    rest
                }
                "-blendu" | "-blendv" | "-boost" | "-cc" | "-colorspace" | "-imfchan" | "-texres"
                | "-type" => first_word(rest).1,
                _ => break,
            };
        }
        // Some exporters put the bump multiplier last.
        if let Some((file, multiplier)) = arguments.rsplit_once(" -bm ")
            && take_numbers(multiplier, &mut relief).is_empty()
        {
            arguments = file.trim_end();
        }
        let uv_transform = UvTransform { scale: scale.truncate(), offset: offset.truncate() };
        Self { file: arguments.to_owned(), uv_transform, wrap, relief: relief[0] }
    }
}

/// Fills `values` for as long as `text` starts with numbers, and returns what is left of it.
fn take_numbers<'a, const N: usize>(mut text: &'a str, values: &mut [f32; N]) -> &'a str {
    for value in values {
        let (word, rest) = first_word(text);
        let Ok(number) = number(word) else { break };
        (*value, text) = (number, rest);
    }
    text
}

fn number(word: &str) -> Result<f32> {
    mended_number(word).map(|(number, _)| number as f32)
}
