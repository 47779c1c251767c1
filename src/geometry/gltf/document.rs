//! The JSON of a glTF file, and which of its features are understood.

use std::{borrow::Cow, collections::BTreeMap, fmt, marker::PhantomData};

use anyhow::{Result, anyhow, bail, ensure};
use gltf::json::{self, validation::Checked};
use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::{Value, value::RawValue};

use super::extensions;
use super::materials::WrittenMaterial;
use crate::geometry::limits::MAX_INSTANCES;
use crate::geometry::text;

const BINARY_MAGIC: &[u8] = b"glTF";
const BINARY_HEADER_BYTES: usize = 12;
/// Of nodes or materials. It allows a parent node for every instance.
const MAX_ITEMS: usize = 2 * MAX_INSTANCES;

/// Replaces `gltf::json::Root`, whose nodes are large and round their positions to `f32`.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Document {
    pub scene: Option<usize>,
    pub scenes: Vec<Scene>,
    #[serde(deserialize_with = "limited")]
    pub nodes: Vec<TreeNode>,
    pub meshes: Vec<TreeMesh>,
    pub accessors: Vec<json::Accessor>,
    pub buffer_views: Vec<json::buffer::View>,
    pub buffers: Vec<json::Buffer>,
    #[serde(deserialize_with = "limited")]
    pub materials: Vec<WrittenMaterial>,
    pub textures: Vec<json::Texture>,
    pub images: Vec<json::Image>,
    pub samplers: Vec<json::texture::Sampler>,
    pub skins: Vec<Skin>,
    /// These three are parsed as they are needed, so that a flaw in one need not keep the model from loading.
    pub animations: Vec<Box<RawValue>>,
    pub cameras: Vec<Value>,
    pub extensions: Value,
    pub extensions_used: Vec<String>,
    pub extensions_required: Vec<String>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Scene {
    pub nodes: Vec<usize>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct TreeNode {
    pub name: Option<Box<str>>,
    pub mesh: Option<usize>,
    pub skin: Option<u32>,
    pub camera: Option<u32>,
    pub weights: Option<Box<[f32]>>,
    pub children: Box<[usize]>,
    pub matrix: Option<Box<[f64; 16]>>,
    pub translation: [f64; 3],
    pub rotation: [f64; 4],
    pub scale: Option<[f64; 3]>,
    pub extensions: Option<Box<Extensions>>,
}

#[derive(Deserialize)]
pub struct Extensions {
    #[serde(rename = "EXT_mesh_gpu_instancing")]
    pub instancing: Option<Instancing>,
    #[serde(rename = "KHR_lights_punctual", default)]
    pub light: Value,
    #[serde(rename = "KHR_node_visibility", default)]
    pub visibility: Value,
}

#[derive(Deserialize)]
pub struct TreeMesh {
    pub primitives: Vec<Primitive>,
    pub weights: Option<Vec<f32>>,
}

/// Accessors, by the names of attributes.
pub type Attributes = BTreeMap<String, usize>;

#[derive(Deserialize)]
pub struct Primitive {
    pub attributes: Attributes,
    pub indices: Option<usize>,
    pub material: Option<usize>,
    #[serde(default)]
    pub mode: Checked<json::mesh::Mode>,
    pub targets: Option<Vec<Attributes>>,
    #[serde(default)]
    pub extensions: Value,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Skin {
    pub joints: Vec<usize>,
    pub inverse_bind_matrices: Option<usize>,
}

#[derive(Deserialize)]
pub struct Instancing {
    pub attributes: Attributes,
}

/// Read first, because another version or an unknown extension may change the shape of the rest.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Requirements {
    asset: Version,
    #[serde(default)]
    extensions_required: Vec<String>,
}

#[derive(Deserialize)]
struct Version {
    version: String,
}

/// Whether a file that begins with `head` is glTF, whatever its name.
pub fn starts(head: &[u8]) -> bool {
    head.starts_with(BINARY_MAGIC) || text::decode(head).trim_start().starts_with('{')
}

impl Document {
    /// With the container's binary chunk, if there is one.
    pub fn parse(bytes: &[u8]) -> Result<(Self, Option<Cow<'_, [u8]>>)> {
        let (json, binary_chunk) = if bytes.starts_with(BINARY_MAGIC) {
            let container = gltf::Glb::from_slice(declared_part(bytes)?)?;
            (container.json, container.bin)
        } else {
            (Cow::Borrowed(bytes), None)
        };
        let json = text::decode(&json);
        // Some writers pad with NUL where the format asks for spaces.
        let json = json.trim_end_matches(['\0', '\x1a']);

        let Requirements { asset: Version { version }, extensions_required } = from_json(json)?;
        ensure!(version.split('.').next() == Some("2"), "is glTF {version:.20}; only version 2 is supported");
        extensions::check_required(&extensions_required)?;
        Ok((from_json(json)?, binary_chunk))
    }
}

impl TreeMesh {
    pub fn target_count(&self) -> usize {
        self.primitives
            .iter()
            .filter_map(|primitive| Some(primitive.targets.as_ref()?.len()))
            .max()
            .unwrap_or(0)
    }
}

/// An item of the top-level list called `name`.
pub fn item<'a, T>(list: &'a [T], name: &str, index: usize) -> Result<&'a T> {
    list.get(index).ok_or_else(|| anyhow!("index {index} is outside the file's {} {name}", list.len()))
}

pub fn valid<T: Copy>(value: &Checked<T>, name: &str) -> Result<T> {
    match value {
        Checked::Valid(value) => Ok(*value),
        Checked::Invalid => bail!("`{name}` has an unknown value"),
    }
}

/// The bytes that the container's header claims. The crate subtracts from that length unchecked.
fn declared_part(bytes: &[u8]) -> Result<&[u8]> {
    let Some(&[.., a, b, c, d]) = bytes.first_chunk::<BINARY_HEADER_BYTES>() else { bail!("is cut short") };
    let length = u32::from_le_bytes([a, b, c, d]) as usize;
    ensure!(length >= BINARY_HEADER_BYTES, "has a damaged header");
    bytes.get(..length).ok_or_else(|| anyhow!("is cut short: it has {} of its {length} bytes", bytes.len()))
}

pub fn from_json<'a, T: Deserialize<'a>>(json: &'a str) -> Result<T> {
    // Tracking the JSON path is slow, so only a second parse does it, to explain a failure.
    serde_json::from_str(json).map_err(|error| {
        match serde_path_to_error::deserialize::<_, T>(&mut serde_json::Deserializer::from_str(json)) {
            Err(placed) if error.is_data() => anyhow!("{placed}"),
            _ => anyhow!("is not valid JSON: {error}"),
        }
    })
}

/// Reads a list of at most `MAX_ITEMS`. An item as short as `{}` takes far more memory than its two bytes.
fn limited<'de, D: Deserializer<'de>, T: Deserialize<'de>>(deserializer: D) -> Result<Vec<T>, D::Error> {
    struct Limited<T>(PhantomData<T>);

    impl<'de, T: Deserialize<'de>> Visitor<'de> for Limited<T> {
        type Value = Vec<T>;

        fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
            formatter.write_str("a list")
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Vec<T>, A::Error> {
            let mut list = Vec::new();
            while let Some(item) = items.next_element()? {
                if list.len() == MAX_ITEMS {
                    return Err(de::Error::custom(format_args!("over the limit of {MAX_ITEMS} items")));
                }
                list.push(item);
            }
            Ok(list)
        }
    }
    deserializer.deserialize_seq(Limited(PhantomData))
}
