//! Compiled pipelines, kept on disk from one run to the next. A run never fails for want of them.

use std::fs;
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use ash::vk;

use super::{Adapter, Result};

/// Drivers never evict, so a cache that has grown past this starts again.
const MOST_BYTES: usize = 64 << 20;

pub(super) struct PipelineCache {
    pub raw: vk::PipelineCache,
    device: ash::Device,
    file: Option<PathBuf>,
    loaded: Vec<u8>,
}

impl PipelineCache {
    /// It must be dropped before `device` is destroyed.
    pub fn open(device: &ash::Device, adapter: &Adapter) -> Result<Self> {
        let name = format!("{:032x}.bin", u128::from_be_bytes(adapter.pipeline_cache_uuid));
        let file = dirs::cache_dir().map(|folder| folder.join("headroom").join("pipelines").join(name));
        let loaded = file.as_deref().and_then(load).unwrap_or_default();
        let info = vk::PipelineCacheCreateInfo::default().initial_data(&loaded);
        // SAFETY: the data is empty, or exactly what a driver with this UUID gave.
        let raw = unsafe { device.create_pipeline_cache(&info, None) }?;
        Ok(Self { raw, device: device.clone(), file, loaded })
    }
}

impl Drop for PipelineCache {
    fn drop(&mut self) {
        // SAFETY: the device still lives, and no pipeline is being made.
        let data = unsafe {
            let data = self.device.get_pipeline_cache_data(self.raw);
            self.device.destroy_pipeline_cache(self.raw, None);
            data
        };
        if let (Some(file), Some(data)) = (&self.file, data.ok().filter(|data| *data != self.loaded)) {
            let _ = save(file, &data);
        }
    }
}

/// Some drivers crash on a damaged cache, so the file begins with a checksum.
fn checksum(data: &[u8]) -> [u8; 8] {
    let mut hasher = DefaultHasher::new();
    hasher.write(data);
    hasher.finish().to_le_bytes()
}

fn load(file: &Path) -> Option<Vec<u8>> {
    let bytes = fs::read(file).ok()?;
    let (sum, data) = bytes.split_first_chunk()?;
    (data.len() <= MOST_BYTES && *sum == checksum(data)).then(|| data.to_vec())
}

/// By a rename, because another run may be reading it.
fn save(file: &Path, data: &[u8]) -> io::Result<()> {
    let folder = file.parent().ok_or(io::ErrorKind::NotFound)?;
    fs::create_dir_all(folder)?;
    let mut draft = tempfile::NamedTempFile::new_in(folder)?;
    draft.write_all(&[&checksum(data), data].concat())?;
    draft.persist(file).map(drop).map_err(|failure| failure.error)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_whole_file_reaches_the_driver() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("new/cache.bin");
        assert_eq!(load(&file), None);
        save(&file, b"pipelines").unwrap();
        assert_eq!(load(&file).unwrap(), b"pipelines");
        let whole = fs::read(&file).unwrap();
        for length in 0..whole.len() {
            fs::write(&file, &whole[..length]).unwrap();
            assert_eq!(load(&file), None, "cut to {length} bytes");
        }
    }
}
