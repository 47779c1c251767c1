//! Compiled pipelines, kept on disk from one run to the next. A run never fails for want of them.

use std::path::PathBuf;

use ash::vk;

use super::{Adapter, Result};
use crate::cache;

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
        let file = cache::folder("pipelines").map(|folder| folder.join(name));
        let loaded =
            file.as_deref().and_then(cache::load).filter(|data| data.len() <= MOST_BYTES).unwrap_or_default();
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
            let _ = cache::save(file, &data);
        }
    }
}
