//! glTF accessors, dense or sparse. Elements are read in place, so a huge `count` allocates nothing.

use std::ops::RangeInclusive;

use anyhow::{Context, Result, bail, ensure};
use glam::{DAffine3, DVec4, Vec3};
use gltf::json::accessor::{ComponentType, sparse::Sparse};

use super::asset::Asset;
use super::document::{item, valid};
use crate::geometry::limits::MAX_NUMBER;

/// An accessor without a view is zeros. It may be this long, or as long as the buffers have bytes.
const MAX_UNBACKED: usize = 1 << 16;

pub struct Accessor<'a> {
    pub count: usize,
    index: usize,
    format: Format,
    /// `None` is all zeros.
    dense: Option<Elements<'a>>,
    /// Ascending element indices, and the values that replace those elements.
    sparse: Option<(Vec<u32>, Elements<'a>)>,
}

#[derive(Clone, Copy)]
pub struct Format {
    pub component: ComponentType,
    pub width: usize,
    pub is_normalized: bool,
}

struct Elements<'a> {
    bytes: &'a [u8],
    stride: usize,
}

impl<'a> Accessor<'a> {
    /// Checks that its elements have an allowed number of components, and lie within their buffer.
    pub fn open(asset: &'a Asset, index: usize, widths: RangeInclusive<usize>) -> Result<Self> {
        let accessor = item(&asset.document.accessors, "accessors", index)?;
        let open = || {
            let format = Format {
                component: valid(&accessor.component_type, "componentType")?.0,
                width: valid(&accessor.type_, "type")?.multiplicity(),
                is_normalized: accessor.normalized,
            };
            ensure!(widths.contains(&format.width), "has the wrong `type` for this use");
            let (count, offset) =
                (accessor.count.0 as usize, accessor.byte_offset.map_or(0, |offset| offset.0));
            let dense =
                accessor.buffer_view.map(|view| Elements::new(asset, view.value(), offset, count, format));
            ensure!(
                dense.is_some() || count <= MAX_UNBACKED.max(asset.buffer_bytes()),
                "has {count} elements and no data for them"
            );
            let sparse = accessor.sparse.as_ref().map(|sparse| sparse_elements(asset, sparse, count, format));
            Ok(Self { count, index, format, dense: dense.transpose()?, sparse: sparse.transpose()? })
        };
        open().with_context(|| format!("accessors[{index}]"))
    }

    /// Of what a decoder has unpacked in place of the accessor `index`.
    pub fn decoded(index: usize, bytes: &'a [u8], format: Format) -> Self {
        let stride = format.component.size() * format.width;
        Self {
            count: bytes.len() / stride,
            index,
            format,
            dense: Some(Elements { bytes, stride }),
            sparse: None,
        }
    }

    pub fn open_indices(asset: &'a Asset, index: usize) -> Result<Self> {
        let accessor = Self::open(asset, index, 1..=1)?;
        ensure!(accessor.format.is_index(), "accessors[{index}]: indices must be unsigned integers");
        Ok(accessor)
    }

    /// The element `nth`, which is below `count`. Components that it lacks are those of (0, 0, 0, 1).
    pub fn get(&self, nth: usize) -> Result<DVec4> {
        self.column(nth, 0)
    }

    pub fn vec3(&self, nth: usize) -> Result<Vec3> {
        Ok(self.get(nth)?.truncate().as_vec3())
    }

    /// Of an accessor of 4 × 4 matrices.
    pub fn matrix(&self, nth: usize) -> Result<DAffine3> {
        let [x, y, z, w] = [0, 1, 2, 3].map(|column| self.column(nth, column).map(DVec4::truncate));
        Ok(DAffine3::from_cols(x?, y?, z?, w?))
    }

    fn column(&self, nth: usize, column: usize) -> Result<DVec4> {
        let replaced = (self.sparse.as_ref())
            .and_then(|(numbers, values)| Some(values.at(numbers.binary_search(&(nth as u32)).ok()?)));
        let bytes = replaced.or(self.dense.as_ref().map(|dense| dense.at(nth))).unwrap_or(&[0; 64]);
        let mut element = DVec4::W;
        for axis in 0..self.format.width.min(4) {
            element[axis] = self.format.component(bytes, 4 * column + axis);
        }
        if !element.abs().cmple(DVec4::splat(MAX_NUMBER)).all() {
            bail!("accessors[{}]: element {nth} is not a number within ±{MAX_NUMBER:e}", self.index);
        }
        Ok(element)
    }
}

impl<'a> Elements<'a> {
    fn new(asset: &'a Asset, view: usize, offset: u64, count: usize, format: Format) -> Result<Self> {
        let (bytes, stride) = asset.view(view)?;
        let size = format.component.size() * format.width;
        let stride = stride.unwrap_or(size);
        ensure!(stride >= size, "its elements are longer than the stride of bufferViews[{view}]");
        let length = count.checked_sub(1).map_or(0, |last| last.saturating_mul(stride).saturating_add(size));
        let bytes = bytes.get(offset as usize..).and_then(|rest| rest.get(..length));
        Ok(Self {
            bytes: bytes.with_context(|| format!("its {count} elements run past bufferViews[{view}]"))?,
            stride,
        })
    }

    fn at(&self, nth: usize) -> &[u8] {
        &self.bytes[nth * self.stride..]
    }
}

impl Format {
    fn is_index(self) -> bool {
        matches!(self.component, ComponentType::U8 | ComponentType::U16 | ComponentType::U32)
            && !self.is_normalized
    }

    fn component(self, element: &[u8], axis: usize) -> f64 {
        fn nth<const N: usize>(element: &[u8], axis: usize) -> [u8; N] {
            element.as_chunks().0[axis]
        }
        let (value, one): (f64, f64) = match self.component {
            ComponentType::F32 => return f32::from_le_bytes(nth(element, axis)).into(),
            ComponentType::I8 => (i8::from_le_bytes(nth(element, axis)).into(), i8::MAX.into()),
            ComponentType::U8 => (element[axis].into(), u8::MAX.into()),
            ComponentType::I16 => (i16::from_le_bytes(nth(element, axis)).into(), i16::MAX.into()),
            ComponentType::U16 => (u16::from_le_bytes(nth(element, axis)).into(), u16::MAX.into()),
            ComponentType::U32 => (u32::from_le_bytes(nth(element, axis)).into(), u32::MAX.into()),
        };
        if self.is_normalized { (value / one).max(-1.0) } else { value }
    }
}

fn sparse_elements<'a>(
    asset: &'a Asset,
    sparse: &Sparse,
    total: usize,
    format: Format,
) -> Result<(Vec<u32>, Elements<'a>)> {
    let Sparse { indices, values, .. } = sparse;
    let count = sparse.count.0 as usize;
    let component = valid(&indices.component_type, "componentType")?.0;
    let index_format = Format { component, width: 1, is_normalized: false };
    let indices =
        Elements::new(asset, indices.buffer_view.value(), indices.byte_offset.0, count, index_format)?;
    let values = Elements::new(asset, values.buffer_view.value(), values.byte_offset.0, count, format)?;

    let numbers: Vec<_> = (0..count).map(|nth| index_format.component(indices.at(nth), 0) as u32).collect();
    let are_in_range = numbers.last().is_none_or(|&last| (last as usize) < total);
    ensure!(
        are_in_range && numbers.is_sorted_by(|a, b| a < b),
        "its sparse indices must rise, and stay below {total}"
    );
    Ok((numbers, values))
}
