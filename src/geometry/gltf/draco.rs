//! Primitives that `KHR_draco_mesh_compression` has packed.

use std::collections::BTreeMap;

use anyhow::{Context, Result, anyhow, bail, ensure};
use draco_core::{DataType, DecodeLimits, DecoderBuffer, Mesh, MeshDecoder, PointAttribute, PointIndex};
use gltf::json::accessor::ComponentType;
use serde::Deserialize;

use super::accessor::Format;
use super::asset::Asset;
use super::document::{Primitive, item};
use crate::geometry::limits::MAX_EXPANSION;

const NAME: &str = "KHR_draco_mesh_compression";
const TRIANGLE_BYTES: u64 = 12;
/// Of all the attributes of one vertex.
const MOST_VERTEX_BYTES: u64 = 256;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Extension {
    buffer_view: usize,
    /// Draco's own number for each.
    attributes: BTreeMap<String, u32>,
}

pub struct Unpacked {
    pub triangles: Vec<[u32; 3]>,
    /// By name, and tightly packed.
    pub attributes: BTreeMap<String, (Vec<u8>, Format)>,
}

/// `None` if the primitive is plain. `triangles` is what its accessors claim, which has passed the limits.
pub fn unpack(asset: &Asset, primitive: &Primitive, triangles: u64) -> Result<Option<Unpacked>> {
    let Some(written) = primitive.extensions.get(NAME) else { return Ok(None) };
    let extension = Extension::deserialize(written).context(NAME)?;
    let (packed, _) = asset.view(extension.buffer_view)?;
    let room = MAX_EXPANSION * packed.len() as u64 / TRIANGLE_BYTES;
    ensure!(triangles <= room, "it claims {triangles} triangles in {} bytes of Draco data", packed.len());
    // Without an accessor for its indices, the claim is of vertices, which may have two triangles each.
    let most = if primitive.indices.is_some() { triangles } else { 8 * triangles };
    let limits = DecodeLimits::default()
        .with_max_faces(most)
        .with_max_points(3 * most)
        .with_max_decoded_bytes(3 * most * MOST_VERTEX_BYTES);
    let mut mesh = Mesh::new();
    (MeshDecoder::new().decode(&mut DecoderBuffer::new(packed).with_limits(limits), &mut mesh))
        .map_err(|error| anyhow!("its Draco data is damaged: {error}"))?;
    ensure!(
        mesh.num_points() as u64 <= 3 * most,
        "its Draco data has more vertices than its triangles can use"
    );

    let mut attributes = BTreeMap::new();
    for (name, id) in extension.attributes {
        let Some(&accessor) = primitive.attributes.get(&name) else { continue };
        let is_normalized = item(&asset.document.accessors, "accessors", accessor)?.normalized;
        let values = (mesh.attribute_by_unique_id(id).context("it is missing"))
            .and_then(|attribute| values_of(attribute, mesh.num_points(), is_normalized));
        let values = values.with_context(|| format!("the Draco attribute {name}"))?;
        attributes.insert(name, values);
    }
    Ok(Some(Unpacked {
        triangles: mesh.faces().iter().map(|face| face.map(|point| point.0)).collect(),
        attributes,
    }))
}

/// Draco stores equal values once. This gives each point its own.
fn values_of(attribute: &PointAttribute, points: usize, is_normalized: bool) -> Result<(Vec<u8>, Format)> {
    let component = match attribute.data_type() {
        DataType::Int8 => ComponentType::I8,
        DataType::Uint8 => ComponentType::U8,
        DataType::Int16 => ComponentType::I16,
        DataType::Uint16 => ComponentType::U16,
        DataType::Int32 | DataType::Uint32 => ComponentType::U32,
        DataType::Float32 => ComponentType::F32,
        other => bail!("it has the type {other:?}"),
    };
    let format = Format { component, width: attribute.num_components().into(), is_normalized };
    ensure!((1..=4).contains(&format.width), "it has {} components", format.width);
    let (size, stride) = (component.size() * format.width, attribute.byte_stride() as usize);
    let mut bytes = Vec::with_capacity(points * size);
    for point in 0..points as u32 {
        let start = (attribute.mapped_index(PointIndex(point)).0 as usize).saturating_mul(stride);
        let value = attribute.buffer().data().get(start..).and_then(|rest| rest.get(..size));
        bytes.extend_from_slice(value.context("it is cut short")?);
    }
    Ok((bytes, format))
}
