//! A render pass together with its framebuffer.

use std::rc::Rc;

use ash::vk;
use glam::UVec2;

use super::owned::Owned;
use super::{Access, Gpu, GpuError, Image, Result};

/// What an attachment holds when its pass begins.
#[derive(Clone, Copy)]
pub enum Load {
    Keep,
    /// Anything: the pass writes every pixel that will be read.
    Discard,
    /// A depth attachment takes the first number.
    Clear([f32; 4]),
}

pub struct RenderTarget {
    pub(super) framebuffer: Owned<vk::Framebuffer>,
    pub(super) render_pass: Owned<vk::RenderPass>,
    pub(super) attachments: Vec<(Rc<Image>, Access)>,
    pub(super) clear_values: Vec<vk::ClearValue>,
    pub(super) samples_its_depth: bool,
    /// Of all attachments, for each pixel of the render area.
    pub(super) loaded_texel_bytes: u64,
    pub(super) stored_texel_bytes: u64,
    pub size: UVec2,
}

/// Vulkan 1.1 can keep an attachment only by storing it, and a store counts as a write even where nothing
/// changed. So a pass that samples its own depth ends with this barrier, within its one subpass.
pub(super) const READS_BEFORE_STORE: vk::SubpassDependency = vk::SubpassDependency {
    src_subpass: 0,
    dst_subpass: 0,
    src_stage_mask: vk::PipelineStageFlags::FRAGMENT_SHADER,
    dst_stage_mask: vk::PipelineStageFlags::LATE_FRAGMENT_TESTS,
    src_access_mask: vk::AccessFlags::empty(),
    dst_access_mask: vk::AccessFlags::empty(),
    dependency_flags: vk::DependencyFlags::BY_REGION,
};

impl RenderTarget {
    /// Colours come in the order of their GLSL locations, and depth comes last.
    pub fn new(gpu: &Rc<Gpu>, name: &str, attachments: &[(&Rc<Image>, Access, Load)]) -> Result<Self> {
        let (size, most) = (attachments[0].0.size(), Self::max_size(&gpu.adapter.limits));
        if size.cmpgt(most).any() {
            return Err(GpuError::OverLimit(format!(
                "{name} would be drawn at {}x{}, and this device allows {}x{}",
                size.x, size.y, most.x, most.y
            )));
        }
        let samples_its_depth = attachments.iter().any(|(_, access, _)| *access == Access::DepthTest);
        let render_pass = create_render_pass(gpu, name, attachments, samples_its_depth)?;
        let views: Vec<_> = attachments.iter().map(|(image, ..)| image.first_mip_view()).collect();
        let info = vk::FramebufferCreateInfo::default()
            .render_pass(render_pass.raw)
            .attachments(&views)
            .width(size.x)
            .height(size.y)
            .layers(1);
        // SAFETY: the views match the render pass, and `attachments` below keeps them alive.
        let framebuffer = Owned::new(gpu, name, unsafe { gpu.device.create_framebuffer(&info, None) }?);
        let texel_bytes = |(image, ..): &(&Rc<Image>, Access, Load)| image.desc.texel_bytes();
        let kept = attachments.iter().filter(|(.., load)| matches!(load, Load::Keep));
        Ok(Self {
            loaded_texel_bytes: kept.map(texel_bytes).sum(),
            stored_texel_bytes: attachments.iter().map(texel_bytes).sum(),
            framebuffer,
            render_pass,
            attachments: attachments.iter().map(|&(image, access, _)| (image.clone(), access)).collect(),
            clear_values: attachments.iter().map(|&(_, access, load)| clear_value(access, load)).collect(),
            samples_its_depth,
            size,
        })
    }

    /// A framebuffer's limits may be lower than an image's. A viewport's never are.
    pub fn max_size(limits: &vk::PhysicalDeviceLimits) -> UVec2 {
        UVec2::new(limits.max_framebuffer_width, limits.max_framebuffer_height)
            .min(UVec2::splat(limits.max_image_dimension2_d))
    }

    pub fn color_count(&self) -> usize {
        self.attachments.iter().filter(|(_, access)| *access == Access::Color).count()
    }
}

fn clear_value(access: Access, load: Load) -> vk::ClearValue {
    match (access, load) {
        (Access::Color, Load::Clear(float32)) => vk::ClearValue { color: vk::ClearColorValue { float32 } },
        (_, Load::Clear([depth, ..])) => {
            vk::ClearValue { depth_stencil: vk::ClearDepthStencilValue { depth, stencil: 0 } }
        }
        _ => vk::ClearValue::default(),
    }
}

/// One subpass and no change of layout: the barrier before the pass does that.
fn create_render_pass(
    gpu: &Rc<Gpu>,
    name: &str,
    attachments: &[(&Rc<Image>, Access, Load)],
    samples_its_depth: bool,
) -> Result<Owned<vk::RenderPass>> {
    let (mut descriptions, mut colors, mut depth) = (Vec::new(), Vec::new(), None);
    for (attachment, &(image, access, load)) in (0..).zip(attachments) {
        let layout = access.usage(image.desc.resource(), vk::PipelineStageFlags::empty()).layout;
        descriptions.push(
            vk::AttachmentDescription::default()
                .format(image.desc.format)
                .samples(vk::SampleCountFlags::TYPE_1)
                .load_op(match load {
                    Load::Keep => vk::AttachmentLoadOp::LOAD,
                    Load::Discard => vk::AttachmentLoadOp::DONT_CARE,
                    Load::Clear(_) => vk::AttachmentLoadOp::CLEAR,
                })
                .store_op(vk::AttachmentStoreOp::STORE)
                .stencil_load_op(vk::AttachmentLoadOp::DONT_CARE)
                .stencil_store_op(vk::AttachmentStoreOp::DONT_CARE)
                .initial_layout(layout)
                .final_layout(layout),
        );
        let reference = vk::AttachmentReference { attachment, layout };
        match access {
            Access::Color => colors.push(reference),
            _ => depth = Some(reference),
        }
    }
    let mut subpass = vk::SubpassDescription::default()
        .pipeline_bind_point(vk::PipelineBindPoint::GRAPHICS)
        .color_attachments(&colors);
    if let Some(depth) = &depth {
        subpass = subpass.depth_stencil_attachment(depth);
    }
    let subpasses = [subpass];
    let info = vk::RenderPassCreateInfo::default()
        .attachments(&descriptions)
        .subpasses(&subpasses)
        .dependencies(if samples_its_depth { &[READS_BEFORE_STORE] } else { &[] });
    // SAFETY: everything that `info` points to outlives the call.
    Ok(Owned::new(gpu, name, unsafe { gpu.device.create_render_pass(&info, None) }?))
}
