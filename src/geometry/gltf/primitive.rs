//! A glTF primitive's triangles and attributes, whether they are plain or compressed.

use std::ops::RangeInclusive;

use anyhow::{Context, Result, ensure};
use gltf::json::mesh::Mode;

use super::accessor::Accessor;
use super::asset::Asset;
use super::document::{Document, Primitive, item, valid};
use super::draco::{self, Unpacked};

pub struct OpenPrimitive<'a> {
    pub asset: &'a Asset<'a>,
    pub written: &'a Primitive,
    unpacked: Option<Unpacked>,
}

/// From the accessors' counts alone, before anything is read.
pub fn count_triangles(document: &Document, primitive: &Primitive) -> Result<u64> {
    let Some(&positions) = primitive.attributes.get("POSITION") else { return Ok(0) };
    let corners = item(&document.accessors, "accessors", primitive.indices.unwrap_or(positions))?.count.0;
    Ok(match valid(&primitive.mode, "mode")? {
        Mode::Triangles => corners.div_ceil(3),
        Mode::TriangleStrip | Mode::TriangleFan => corners.saturating_sub(2),
        Mode::Points | Mode::Lines | Mode::LineLoop | Mode::LineStrip => 0,
    })
}

impl<'a> OpenPrimitive<'a> {
    /// With its triangles, as indices into its attributes that are checked to be in range. `None` if it has none.
    pub fn open(asset: &'a Asset, written: &'a Primitive) -> Result<Option<(Self, Vec<[u32; 3]>)>> {
        let count = count_triangles(asset.document, written)?;
        if count == 0 {
            return Ok(None);
        }
        let mut unpacked = draco::unpack(asset, written, count)?;
        let decoded = unpacked.as_mut().map(|unpacked| std::mem::take(&mut unpacked.triangles));
        let primitive = Self { asset, written, unpacked };
        let total = primitive.positions()?.count;
        let triangles = decoded.map_or_else(|| primitive.plain_triangles(count as usize, total), Ok)?;
        let is_in_range = triangles.as_flattened().iter().all(|&index| (index as usize) < total);
        ensure!(is_in_range, "an index is outside its {total} vertices");
        Ok((!triangles.is_empty()).then_some((primitive, triangles)))
    }

    pub fn positions(&self) -> Result<Accessor<'_>> {
        self.open_attribute("POSITION", 3..=3)?.context("has no positions")
    }

    /// It has an element for each position.
    pub fn attribute(&self, name: &str, widths: RangeInclusive<usize>) -> Result<Option<Accessor<'_>>> {
        self.open_attribute(name, widths)?.map(|accessor| self.complete(accessor)).transpose()
    }

    pub fn complete<'b>(&self, accessor: Accessor<'b>) -> Result<Accessor<'b>> {
        let positions = self.positions()?.count;
        ensure!(
            accessor.count >= positions,
            "an attribute has fewer elements than its {positions} positions"
        );
        Ok(accessor)
    }

    fn open_attribute(&self, name: &str, widths: RangeInclusive<usize>) -> Result<Option<Accessor<'_>>> {
        let Some(&index) = self.written.attributes.get(name) else { return Ok(None) };
        match self.unpacked.as_ref().and_then(|unpacked| unpacked.attributes.get(name)) {
            Some((bytes, format)) => {
                ensure!(widths.contains(&format.width), "the Draco attribute {name} has the wrong type");
                Ok(Some(Accessor::decoded(index, bytes, *format)))
            }
            None => Accessor::open(self.asset, index, widths).map(Some),
        }
    }

    fn plain_triangles(&self, count: usize, total: usize) -> Result<Vec<[u32; 3]>> {
        let indices =
            self.written.indices.map(|indices| Accessor::open_indices(self.asset, indices)).transpose()?;
        let corners = indices.as_ref().map_or(total, |indices| indices.count);
        let mode = valid(&self.written.mode, "mode")?;
        ensure!(
            mode != Mode::Triangles || corners == 3 * count,
            "its {corners} corners are not whole triangles"
        );

        let element = |corner: usize| {
            let Some(indices) = &indices else { return Ok(corner as u32) };
            let index = indices.get(corner)?.x as u32;
            ensure!(
                (index as usize) < total,
                "index {index} at corner {corner} is outside its {total} vertices"
            );
            Ok(index)
        };
        let mut triangles = Vec::with_capacity(count);
        for nth in 0..count {
            let [a, b, c] = match mode {
                Mode::TriangleStrip => [nth, nth + 1 + nth % 2, nth + 2 - nth % 2],
                Mode::TriangleFan => [nth + 1, nth + 2, 0],
                _ => [3 * nth, 3 * nth + 1, 3 * nth + 2],
            };
            let [a, b, c] = [element(a)?, element(b)?, element(c)?];
            // Drop the degenerate triangles that join one strip to the next.
            if mode == Mode::Triangles || (a != b && b != c && c != a) {
                triangles.push([a, b, c]);
            }
        }
        Ok(triangles)
    }
}
