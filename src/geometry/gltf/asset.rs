//! A parsed glTF file: its JSON and its buffers, wherever those are. Nothing is fetched from the network.

use std::{borrow::Cow, cell::OnceCell, path::Path};

use anyhow::{Context, Result, anyhow, ensure};
use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use percent_encoding::percent_decode_str;

use super::document::{Document, item};
use super::meshopt::{self, Compressed};
use crate::geometry::limits::MAX_FILE_BYTES;
use crate::geometry::signature::mistaken_format;
use crate::geometry::{Importer, Source};

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::STANDARD,
    GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

pub struct Asset<'a> {
    pub path: &'a Path,
    pub document: &'a Document,
    buffers: Vec<Cow<'a, [u8]>>,
    /// For each buffer view that is compressed: how, and its bytes once they have been needed.
    compressed: Vec<Option<(Compressed, OnceCell<Vec<u8>>)>>,
}

impl<'a> Asset<'a> {
    pub fn load(
        importer: &mut Importer,
        path: &'a Path,
        document: &'a Document,
        mut binary_chunk: Option<Cow<'a, [u8]>>,
    ) -> Result<Self> {
        let declared =
            document.buffers.iter().map(|buffer| buffer.byte_length.0).fold(0, u64::saturating_add);
        ensure!(declared <= MAX_FILE_BYTES, "its buffers are over the limit of {} GiB", MAX_FILE_BYTES >> 30);
        let buffers = document.buffers.iter().enumerate().map(|(index, buffer)| match &buffer.uri {
            _ if meshopt::is_fallback(buffer) => Ok(Cow::default()),
            Some(uri) => read_buffer(importer, path, uri, buffer.byte_length.0 as usize)
                .map(Cow::Owned)
                .with_context(|| format!("buffers[{index}]")),
            None => Ok(binary_chunk.take().unwrap_or_default()),
        });
        let buffers = buffers.collect::<Result<_>>()?;
        let compressed = document.buffer_views.iter().enumerate().map(|(index, view)| {
            let compressed = Compressed::of(view).with_context(|| format!("bufferViews[{index}]"))?;
            Ok(compressed.map(|compressed| (compressed, OnceCell::new())))
        });
        let asset = Self { path, document, buffers, compressed: compressed.collect::<Result<_>>()? };
        let unpacked = asset.compressed.iter().flatten().map(|(view, _)| view.unpacked_bytes());
        ensure!(
            unpacked.fold(0, u64::saturating_add) <= MAX_FILE_BYTES,
            "its buffers unpack to over the limit of {} GiB",
            MAX_FILE_BYTES >> 30
        );
        Ok(asset)
    }

    pub fn buffer_bytes(&self) -> usize {
        self.buffers.iter().map(|bytes| bytes.len()).sum()
    }

    /// A buffer view's bytes, and its stride if it has one.
    pub fn view(&self, index: usize) -> Result<(&[u8], Option<usize>)> {
        let view = item(&self.document.buffer_views, "bufferViews", index)?;
        let stride = view.byte_stride.map(|stride| stride.0).filter(|&stride| stride > 0);
        let Some((compressed, unpacked)) = &self.compressed[index] else {
            let start = view.byte_offset.map_or(0, |offset| offset.0);
            return Ok((self.slice(index, view.buffer.value(), start, view.byte_length.0)?, stride));
        };
        if let Some(bytes) = unpacked.get() {
            return Ok((bytes, stride));
        }
        let packed = self.slice(index, compressed.buffer, compressed.byte_offset, compressed.byte_length)?;
        let bytes = compressed.unpack(packed).with_context(|| format!("bufferViews[{index}]"))?;
        Ok((unpacked.get_or_init(|| bytes), stride))
    }

    fn slice(&self, view: usize, buffer: usize, start: u64, length: u64) -> Result<&[u8]> {
        let bytes = item(&self.buffers, "buffers", buffer)?;
        (bytes.get(start as usize..).and_then(|rest| rest.get(..length as usize))).with_context(|| {
            format!("bufferViews[{view}] runs past the {} bytes of buffers[{buffer}]", bytes.len())
        })
    }
}

/// The content of a `data:` URI; `None` for any other kind.
pub fn inline_data(uri: &str) -> Option<Result<Vec<u8>>> {
    let (kind, data) = uri.strip_prefix("data:")?.split_once(',')?;
    let bytes = Cow::from(percent_decode_str(data));
    Some(if kind.ends_with(";base64") {
        BASE64.decode(bytes).map_err(|error| anyhow!("damaged data URI: {error}"))
    } else {
        Ok(bytes.into_owned())
    })
}

/// The file name in a URI. Exporters often forget to escape, so `%20` may also be literal.
pub fn uri_file_name<'a>(source: Source, referrer: &Path, uri: &'a str) -> Cow<'a, str> {
    let unescaped = percent_decode_str(uri).decode_utf8_lossy();
    let exists = |name: &str| source.find(referrer, name).is_some();
    if unescaped != uri && !exists(&unescaped) && exists(uri) { uri.into() } else { unescaped }
}

fn read_buffer(importer: &mut Importer, referrer: &Path, uri: &str, length: usize) -> Result<Vec<u8>> {
    let (name, mut bytes) = match inline_data(uri) {
        Some(bytes) => ("its data URI".to_owned(), bytes?),
        None => {
            let name = uri_file_name(importer.source, referrer, uri);
            let path = importer.source.find(referrer, &name);
            let path = path.with_context(|| format!("cannot find the file `{name:.200}`"))?;
            (format!("`{name}`"), importer.read(&path)?)
        }
    };
    if bytes.len() < length {
        let short = anyhow!("it has {} of its {length} bytes", bytes.len());
        return Err(mistaken_format(&bytes).unwrap_or(short).context(name));
    }
    // Only the declared lengths were checked against the limit.
    bytes.truncate(length);
    bytes.shrink_to_fit();
    Ok(bytes)
}
