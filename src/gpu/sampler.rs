//! Samplers.

use std::rc::Rc;

use ash::vk;

use super::owned::Owned;
use super::{Gpu, Result};

pub struct Sampler(pub(super) Owned<vk::Sampler>);

impl Sampler {
    /// The same filter both ways and the same addressing on every axis, from the nearest mip.
    pub fn info(filter: vk::Filter, address: vk::SamplerAddressMode) -> vk::SamplerCreateInfo<'static> {
        vk::SamplerCreateInfo::default()
            .mag_filter(filter)
            .min_filter(filter)
            .address_mode_u(address)
            .address_mode_v(address)
            .address_mode_w(address)
            .max_lod(vk::LOD_CLAMP_NONE)
    }

    /// Anisotropy falls back to what the device has, which may be none.
    pub fn new(gpu: &Rc<Gpu>, name: &str, info: vk::SamplerCreateInfo) -> Result<Rc<Self>> {
        let anisotropy = info.max_anisotropy.min(gpu.adapter.limits.max_sampler_anisotropy);
        let info =
            info.anisotropy_enable(gpu.adapter.has_anisotropy && anisotropy > 1.0).max_anisotropy(anisotropy);
        // SAFETY: the only optional feature asked for is enabled.
        let raw = unsafe { gpu.device.create_sampler(&info, None) }?;
        Ok(Rc::new(Self(Owned::new(gpu, name, raw))))
    }
}
