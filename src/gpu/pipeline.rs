//! Compute and graphics pipelines.

use std::cell::Cell;
use std::rc::Rc;

use ash::vk;

use super::descriptors::SHADER_STAGES;
use super::needs::PUSH_CONSTANT_BYTES;
use super::owned::Owned;
use super::shader_stage::{ShaderStage, check_constants};
use super::uses::{self, Use};
use super::{DescriptorSet, Gpu, GpuError, RenderTarget, Result, ShaderStatistics};
use crate::shaders::{Edits, Shader, SpecValue, common};

pub struct Pipeline {
    pub(super) handle: Owned<vk::Pipeline>,
    pub(super) layout: Layout,
    pub(super) bind_point: vk::PipelineBindPoint,
    pub(super) workgroup: [u32; 3],
    /// For each set.
    pub(super) uses: Vec<Vec<Use>>,
    /// Empty unless `Gpu::keep_shader_statistics` was called.
    pub(super) statistics: Vec<Rc<ShaderStatistics>>,
    /// The serial number of the last pass that declared it.
    pub(super) declared_in: Cell<u64>,
}

pub(super) struct Layout {
    pub handle: Owned<vk::PipelineLayout>,
    _sets: Vec<Rc<Owned<vk::DescriptorSetLayout>>>,
}

/// Depth is reversed everywhere: 1 is near, and 0 is infinitely far.
#[derive(Clone, Copy)]
pub enum Depth {
    Ignore,
    Test(vk::CompareOp),
    /// The nearer fragment wins, and is written.
    Write,
}

#[derive(Clone, Copy)]
pub enum Blend {
    Replace,
    /// `source + destination * (1 - source.a)`; the destination's alpha stays.
    Over,
    /// The same, with alpha blended like the colour.
    OverWithAlpha,
    /// `source * destination`; the destination's alpha stays.
    Multiply,
}

/// Interleaved attributes in one vertex buffer, as formats and offsets in the order of their locations.
#[derive(Clone, Copy, Default)]
pub struct VertexInput<'a> {
    pub stride: usize,
    pub attributes: &'a [(vk::Format, usize)],
}

#[derive(Clone, Copy)]
pub struct GraphicsDesc<'a> {
    pub vertex: &'a Shader,
    pub fragment: Option<&'a Shader>,
    pub input: VertexInput<'a>,
    pub cull: vk::CullModeFlags,
    pub depth: Depth,
    /// Pushes depth away by this many times its slope, against shadow acne.
    pub slope_bias: f32,
    pub blend: Blend,
    /// The target's colour attachments after this many are left as they are, which needs independent blending.
    pub written_colors: usize,
    /// Specialisation constants. Those that are left out keep the shader's default.
    pub constants: &'a [SpecValue],
}

impl<'a> GraphicsDesc<'a> {
    /// With the user's own version of each shader that they have edited.
    pub fn edited(self, edits: &'a Edits) -> Result<Self> {
        let linked = edits.get_linked(self.vertex, self.fragment);
        let (vertex, fragment) = linked.map_err(|error| GpuError::UnusableShader(error.to_string()))?;
        Ok(Self { vertex, fragment, ..self })
    }

    /// Opaque and two-sided, with vertices that the shader finds for itself.
    pub fn new(vertex: &'a Shader, fragment: Option<&'a Shader>) -> Self {
        Self {
            vertex,
            fragment,
            input: VertexInput::default(),
            cull: vk::CullModeFlags::NONE,
            depth: Depth::Write,
            slope_bias: 0.0,
            blend: Blend::Replace,
            written_colors: usize::MAX,
            constants: &[],
        }
    }

    /// For `Commands::draw_fullscreen`.
    pub fn fullscreen(fragment: &'a Shader, depth: Depth, blend: Blend) -> Self {
        Self { depth, blend, ..Self::new(&common::FULLSCREEN_VERT, Some(fragment)) }
    }

    /// The same, for a shader that includes `common/rays.glsl`.
    pub fn rays(fragment: &'a Shader, depth: Depth, blend: Blend) -> Self {
        Self { vertex: &common::RAYS_VERT, ..Self::fullscreen(fragment, depth, blend) }
    }
}

impl Pipeline {
    pub fn compute(
        gpu: &Rc<Gpu>,
        name: &str,
        shader: &Shader,
        sets: &[&DescriptorSet],
        constants: &[SpecValue],
    ) -> Result<Self> {
        let uses = uses::of_pipeline([(shader, vk::PipelineStageFlags::COMPUTE_SHADER)], sets, None)?;
        let layout = Layout::new(gpu, name, sets)?;
        check_constants(&[shader], constants)?;
        let stage = ShaderStage::new(gpu, shader, vk::ShaderStageFlags::COMPUTE, constants)?;
        let specialization = stage.specialization();
        let info = vk::ComputePipelineCreateInfo::default()
            .flags(gpu.pipeline_flags())
            .stage(stage.info(&specialization))
            .layout(layout.handle.raw);
        // SAFETY: everything that `info` points to outlives the call.
        let created =
            unsafe { gpu.device.create_compute_pipelines(gpu.device.pipeline_cache.raw, &[info], None) };
        let handle = Owned::new(gpu, name, created.map_err(|(_, result)| result)?[0]);
        let statistics = gpu.shader_statistics(handle.raw, &[(shader, vk::ShaderStageFlags::COMPUTE)]);
        let (bind_point, workgroup) = (vk::PipelineBindPoint::COMPUTE, shader.workgroup);
        Ok(Self { handle, layout, bind_point, workgroup, uses, statistics, declared_in: Cell::default() })
    }

    /// The pipeline draws into any target with the same formats as `target`.
    pub fn graphics(
        gpu: &Rc<Gpu>,
        name: &str,
        target: &RenderTarget,
        sets: &[&DescriptorSet],
        desc: GraphicsDesc,
    ) -> Result<Self> {
        let shaders = [desc.vertex].into_iter().chain(desc.fragment);
        let stages = [vk::PipelineStageFlags::VERTEX_SHADER, vk::PipelineStageFlags::FRAGMENT_SHADER];
        let uses = uses::of_pipeline(shaders.clone().zip(stages), sets, Some(target))?;
        let layout = Layout::new(gpu, name, sets)?;
        check_constants(&Vec::from_iter(shaders.clone()), desc.constants)?;
        let shaders =
            Vec::from_iter(shaders.zip([vk::ShaderStageFlags::VERTEX, vk::ShaderStageFlags::FRAGMENT]));
        let stages =
            shaders.iter().map(|&(shader, stage)| ShaderStage::new(gpu, shader, stage, desc.constants));
        let stages = stages.collect::<Result<Vec<_>>>()?;
        let specializations: Vec<_> = stages.iter().map(ShaderStage::specialization).collect();
        let stages: Vec<_> =
            stages.iter().zip(&specializations).map(|(stage, values)| stage.info(values)).collect();

        let buffers = [vk::VertexInputBindingDescription::default().stride(desc.input.stride as u32)];
        let attributes: Vec<_> = (0..)
            .zip(desc.input.attributes)
            .map(|(location, &(format, offset))| vk::VertexInputAttributeDescription {
                location,
                binding: 0,
                format,
                offset: offset as u32,
            })
            .collect();
        let input = vk::PipelineVertexInputStateCreateInfo::default()
            .vertex_binding_descriptions(if attributes.is_empty() { &[] } else { &buffers })
            .vertex_attribute_descriptions(&attributes);
        let assembly = vk::PipelineInputAssemblyStateCreateInfo::default()
            .topology(vk::PrimitiveTopology::TRIANGLE_LIST);
        // The viewport is dynamic, so that pipelines survive a resize.
        let viewport = vk::PipelineViewportStateCreateInfo::default().viewport_count(1).scissor_count(1);
        let dynamic = vk::PipelineDynamicStateCreateInfo::default()
            .dynamic_states(&[vk::DynamicState::VIEWPORT, vk::DynamicState::SCISSOR]);
        let rasterization = vk::PipelineRasterizationStateCreateInfo::default()
            .cull_mode(desc.cull)
            .front_face(vk::FrontFace::COUNTER_CLOCKWISE)
            .depth_bias_enable(desc.slope_bias != 0.0)
            .depth_bias_slope_factor(-desc.slope_bias)
            .line_width(1.0);
        let multisample = vk::PipelineMultisampleStateCreateInfo::default()
            .rasterization_samples(vk::SampleCountFlags::TYPE_1);
        let depth = desc.depth.state();
        let mut blends = vec![desc.blend.state(); target.color_count().min(desc.written_colors)];
        blends.resize(target.color_count(), vk::PipelineColorBlendAttachmentState::default());
        let blend = vk::PipelineColorBlendStateCreateInfo::default().attachments(&blends);

        let info = vk::GraphicsPipelineCreateInfo::default()
            .flags(gpu.pipeline_flags())
            .stages(&stages)
            .vertex_input_state(&input)
            .input_assembly_state(&assembly)
            .viewport_state(&viewport)
            .dynamic_state(&dynamic)
            .rasterization_state(&rasterization)
            .multisample_state(&multisample)
            .depth_stencil_state(&depth)
            .color_blend_state(&blend)
            .layout(layout.handle.raw)
            .render_pass(target.render_pass.raw);
        // SAFETY: everything that `info` points to outlives the call.
        let created =
            unsafe { gpu.device.create_graphics_pipelines(gpu.device.pipeline_cache.raw, &[info], None) };
        let handle = Owned::new(gpu, name, created.map_err(|(_, result)| result)?[0]);
        let statistics = gpu.shader_statistics(handle.raw, &shaders);
        let (bind_point, workgroup) = (vk::PipelineBindPoint::GRAPHICS, [1; 3]);
        Ok(Self { handle, layout, bind_point, workgroup, uses, statistics, declared_in: Cell::default() })
    }
}

impl Layout {
    fn new(gpu: &Rc<Gpu>, name: &str, sets: &[&DescriptorSet]) -> Result<Self> {
        let layouts: Vec<_> = sets.iter().map(|set| set.layout.raw).collect();
        let ranges =
            [vk::PushConstantRange { stage_flags: SHADER_STAGES, offset: 0, size: PUSH_CONSTANT_BYTES }];
        let info =
            vk::PipelineLayoutCreateInfo::default().set_layouts(&layouts).push_constant_ranges(&ranges);
        // SAFETY: everything that `info` points to outlives the call.
        let handle = Owned::new(gpu, name, unsafe { gpu.device.create_pipeline_layout(&info, None) }?);
        Ok(Self { handle, _sets: sets.iter().map(|set| set.layout.clone()).collect() })
    }
}

impl Depth {
    /// For a full-screen triangle, which lies at the far plane: only pixels where something has been drawn.
    pub const DRAWN: Self = Self::Test(vk::CompareOp::LESS);
    /// Likewise, only the others.
    pub const EMPTY: Self = Self::Test(vk::CompareOp::EQUAL);

    fn state(self) -> vk::PipelineDepthStencilStateCreateInfo<'static> {
        let state = vk::PipelineDepthStencilStateCreateInfo::default();
        match self {
            Self::Ignore => state,
            Self::Test(comparison) => state.depth_test_enable(true).depth_compare_op(comparison),
            Self::Write => Self::Test(vk::CompareOp::GREATER).state().depth_write_enable(true),
        }
    }
}

impl Blend {
    fn state(self) -> vk::PipelineColorBlendAttachmentState {
        use vk::BlendFactor as Factor;
        let state =
            vk::PipelineColorBlendAttachmentState::default().color_write_mask(vk::ColorComponentFlags::RGBA);
        let (source_alpha, destination_alpha) = match self {
            Self::Replace => return state,
            Self::Over | Self::Multiply => (Factor::ZERO, Factor::ONE),
            Self::OverWithAlpha => (Factor::ONE, Factor::ONE_MINUS_SRC_ALPHA),
        };
        let (source, destination) = match self {
            Self::Multiply => (Factor::ZERO, Factor::SRC_COLOR),
            _ => (Factor::ONE, Factor::ONE_MINUS_SRC_ALPHA),
        };
        state
            .blend_enable(true)
            .src_color_blend_factor(source)
            .dst_color_blend_factor(destination)
            .src_alpha_blend_factor(source_alpha)
            .dst_alpha_blend_factor(destination_alpha)
    }
}
