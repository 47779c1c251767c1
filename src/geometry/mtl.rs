//! Reads an MTL file's materials. A mistake here only changes the look, so it is a warning.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail, ensure};
use glam::{Vec2, Vec3};

use super::Material;
use super::statement::{Statement, first_word, number, statements};

const DEFAULT_ROUGHNESS: f32 = 0.7;
/// White would hide a model's shape in sunlight.
const FALLBACK_GREY: f32 = 0.4;

/// A material whose texture is not loaded yet.
pub struct Definition {
    pub material: Material,
    pub map: Option<TextureMap>,
}

pub struct TextureMap {
    /// As written in `library`, which it is relative to.
    pub file: String,
    pub library: PathBuf,
    pub scale: Vec2,
    pub offset: Vec2,
}

pub fn parse(path: &Path, text: &str, warnings: &mut Vec<String>) -> Result<Vec<Definition>> {
    let mut plain = String::new();
    for statement in statements(text) {
        match rewrite(&statement) {
            Ok(rewritten) => plain.extend([&rewritten, "\n"]),
            Err(error) => warnings.push(format!("{}:{}: {error}", path.display(), statement.line)),
        }
    }
    let (materials, _) =
        tobj::load_mtl_buf(&mut plain.as_bytes()).map_err(|error| anyhow!("{}: {error}", path.display()))?;
    Ok(materials.into_iter().map(|material| Definition::new(material, path)).collect())
}

/// The statement as `tobj` needs it, or nothing if it has no bearing on a [`Material`].
fn rewrite(Statement { keyword, arguments, .. }: &Statement) -> Result<String> {
    let color = || match arguments.split_whitespace().map(number).collect::<Result<Vec<_>>>()?[..] {
        [grey] => Ok(format!("{grey} {grey} {grey}")),
        [red, green, blue] | [red, green, blue, _] => Ok(format!("{red} {green} {blue}")),
        _ => Err(anyhow!("a colour needs one number or three")),
    };
    let scalar = || number(first_word(arguments).0);
    Ok(match keyword.as_str() {
        // A nameless material must still end the one before it.
        "newmtl" if arguments.is_empty() => "newmtl (nameless)".to_owned(),
        "newmtl" => format!("newmtl {arguments}"),
        "kd" => format!("Kd {}", color()?),
        "ke" => format!("Ke {}", color()?),
        "ns" => format!("Ns {}", scalar()?),
        "pr" => format!("Pr {}", scalar()?),
        "tr" => format!("Tr {}", scalar()?),
        "d" => format!("d {}", scalar()?),
        "map_kd" => {
            ensure!(!arguments.is_empty(), "`map_Kd` names no file");
            format!("map_Kd {arguments}")
        }
        "map_d" | "map_ke" | "map_bump" | "bump" | "norm" | "disp" => {
            bail!("ignoring `{keyword}`: only `map_Kd` textures are drawn")
        }
        _ => String::new(),
    })
}

impl Definition {
    /// Plain grey, for a name that no library defines.
    pub fn fallback(name: &str) -> Self {
        let name = if name.is_empty() { "default" } else { name }.to_owned();
        Self::new(
            tobj::Material { name, diffuse: Some([FALLBACK_GREY; 3]), ..Default::default() },
            Path::new(""),
        )
    }

    fn new(parsed: tobj::Material, library: &Path) -> Self {
        let extension = |keyword| parsed.unknown_param.get(keyword).and_then(|word| number(word).ok());
        let map = parsed.diffuse_texture.as_deref().map(|arguments| TextureMap::new(arguments, library));
        // Some exporters write black when they mean that the texture replaces the colour.
        let diffuse = parsed.diffuse.map(Vec3::from).filter(|&color| color != Vec3::ZERO || map.is_none());
        let opacity = parsed.dissolve.or(extension("Tr").map(|transparency| 1.0 - transparency));
        // Walter et al. 2007 match a Phong exponent to a microfacet slope, whose root is the roughness.
        let phong_roughness = parsed.shininess.map(|exponent| (2.0 / (exponent.max(0.0) + 2.0)).powf(0.25));
        let material = Material {
            color: diffuse
                .unwrap_or(Vec3::ONE)
                .max(Vec3::ZERO)
                .extend(opacity.unwrap_or(1.0).clamp(0.0, 1.0)),
            emissive: parsed.emissive.map_or(Vec3::ZERO, Vec3::from).max(Vec3::ZERO),
            roughness: extension("Pr").or(phong_roughness).unwrap_or(DEFAULT_ROUGHNESS).clamp(0.0, 1.0),
            texture: None,
            name: parsed.name,
        };
        Self { material, map }
    }
}

impl TextureMap {
    /// Options come first, and the rest is the file name, spaces and all.
    fn new(mut arguments: &str, library: &Path) -> Self {
        let (mut scale, mut offset) = (Vec3::ONE, Vec3::ZERO);
        loop {
            let (option, rest) = first_word(arguments);
            arguments = match option {
                "-s" => take_numbers(rest, scale.as_mut()),
                "-o" => take_numbers(rest, offset.as_mut()),
                "-t" | "-mm" => take_numbers(rest, &mut [0.0; 3]),
                "-blendu" | "-blendv" | "-bm" | "-boost" | "-cc" | "-clamp" | "-colorspace" | "-imfchan"
                | "-texres" | "-type" => first_word(rest).1,
                _ => break,
            };
        }
        Self {
            file: arguments.to_owned(),
            library: library.to_owned(),
            scale: scale.truncate(),
            offset: offset.truncate(),
        }
    }
}

/// Fills `values` for as long as `text` starts with numbers, and returns what is left of it.
fn take_numbers<'a>(mut text: &'a str, values: &mut [f32; 3]) -> &'a str {
    for value in values {
        let (word, rest) = first_word(text);
        let Ok(number) = number(word) else { break };
        (*value, text) = (number, rest);
    }
    text
}
