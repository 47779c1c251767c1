//! Buffer views that `EXT_meshopt_compression` or `KHR_meshopt_compression` has packed.

use anyhow::{Context, Result, anyhow, bail, ensure};
use bytemuck::{cast_slice, cast_slice_mut};
use gltf::json::buffer::{Buffer, View};
use serde::Deserialize;

use crate::geometry::limits::MAX_EXPANSION;

const NAMES: [&str; 2] = ["EXT_meshopt_compression", "KHR_meshopt_compression"];

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Compressed {
    pub buffer: usize,
    #[serde(default)]
    pub byte_offset: u64,
    pub byte_length: u64,
    byte_stride: usize,
    count: usize,
    mode: Mode,
    #[serde(default)]
    filter: Filter,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
enum Mode {
    Attributes,
    Triangles,
    Indices,
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
enum Filter {
    #[default]
    None,
    Octahedral,
    Quaternion,
    Exponential,
    Color,
}

/// Whether it holds only what readers without the extension need. Its file is often missing.
pub fn is_fallback(buffer: &Buffer) -> bool {
    let extensions = buffer.extensions.iter().flat_map(|all| NAMES.map(|name| all.others.get(name)));
    extensions.flatten().any(|extension| extension["fallback"] == true)
}

impl Compressed {
    pub fn of(view: &View) -> Result<Option<Self>> {
        let written =
            view.extensions.as_ref().and_then(|all| NAMES.iter().find_map(|name| all.others.get(*name)));
        written.map(Self::deserialize).transpose().context("its meshopt compression")
    }

    pub fn unpacked_bytes(&self) -> u64 {
        (self.count as u64).saturating_mul(self.byte_stride as u64)
    }

    /// The decoders abort on sizes that the format forbids, so those are checked here.
    pub fn unpack(&self, packed: &[u8]) -> Result<Vec<u8>> {
        let Self { count, byte_stride: stride, .. } = *self;
        ensure!(
            self.unpacked_bytes() <= MAX_EXPANSION * packed.len() as u64,
            "it claims {count} elements in {} bytes",
            packed.len()
        );
        let unpacked = match (self.mode, stride) {
            (Mode::Triangles, _) if count % 3 != 0 => bail!("its {count} indices are not whole triangles"),
            (Mode::Triangles, 2) => meshopt::decode_index_buffer::<u16>(packed, count).map(bytes_of),
            (Mode::Triangles, 4) => meshopt::decode_index_buffer::<u32>(packed, count).map(bytes_of),
            (Mode::Indices, 2) => meshopt::decode_index_sequence::<u16>(packed, count).map(bytes_of),
            (Mode::Indices, 4) => meshopt::decode_index_sequence::<u32>(packed, count).map(bytes_of),
            (Mode::Attributes, 4..=256) if stride % 4 == 0 => {
                let mut words = DECODERS[stride / 4 - 1](packed, count);
                words.iter_mut().try_for_each(|words| self.unfilter(words))?;
                words.map(bytes_of)
            }
            _ => bail!("meshopt compression cannot have a stride of {stride}"),
        };
        unpacked.map_err(|_| anyhow!("its meshopt data is damaged"))
    }

    fn unfilter(&self, words: &mut [u32]) -> Result<()> {
        match (self.filter, self.byte_stride) {
            (Filter::None, _) => {}
            (Filter::Octahedral, 4) => meshopt::decode_filter_oct::<i8>(cast_slice_mut(words)),
            (Filter::Octahedral, 8) => meshopt::decode_filter_oct::<i16>(cast_slice_mut(words)),
            (Filter::Quaternion, 8) => meshopt::decode_filter_quat(cast_slice_mut(words)),
            (Filter::Exponential, _) => meshopt::decode_filter_exp::<1>(cast_slice_mut(words)),
            (Filter::Color, 4) => meshopt::decode_filter_color::<u8>(cast_slice_mut(words)),
            (Filter::Color, 8) => meshopt::decode_filter_color::<u16>(cast_slice_mut(words)),
            (filter, stride) => bail!("the meshopt filter {filter:?} cannot have a stride of {stride}"),
        }
        Ok(())
    }
}

fn bytes_of<T: bytemuck::Pod>(items: Vec<T>) -> Vec<u8> {
    cast_slice(&items).to_vec()
}

/// The crate takes the stride from a type, so there is one decoder for each number of words.
fn decode_words<const WORDS: usize>(packed: &[u8], count: usize) -> meshopt::Result<Vec<u32>> {
    #[derive(Clone)]
    #[repr(transparent)]
    struct Element<const WORDS: usize>([u32; WORDS]);

    impl<const WORDS: usize> Default for Element<WORDS> {
        fn default() -> Self {
            Self([0; WORDS])
        }
    }
    let elements = meshopt::decode_vertex_buffer::<Element<WORDS>>(packed, count)?;
    Ok(elements.into_iter().map(|element| element.0).collect::<Vec<_>>().into_flattened())
}

macro_rules! decoders {
    ($($words:literal)*) => { [$(decode_words::<$words>),*] };
}

type Decoder = fn(&[u8], usize) -> meshopt::Result<Vec<u32>>;

const DECODERS: [Decoder; 64] = decoders!(
    1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32
    33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64
);
