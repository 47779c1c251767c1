//! Shows the renderer's picture in the window, and rebuilds the swapchain or the surface when it must.

use std::rc::Rc;

use ash::vk;
use glam::UVec2;
use winit::window::Window;

use crate::gpu::{
    Binding, Blend, Depth, DescriptorSet, Gpu, GpuError, GraphicsDesc, Image, Instance, Label, Pipeline,
    Result, Sampler, Surface, Swapchain, SwapchainState,
};
use crate::shaders::window;

pub struct Presenter {
    chain: Option<Chain>,
    surface: Option<Rc<Surface>>,
    gpu: Rc<Gpu>,
    instance: Rc<Instance>,
    window: Rc<Window>,
    vsync: bool,
}

struct Chain {
    pipeline: Pipeline,
    set: DescriptorSet,
    swapchain: Swapchain,
    /// What it was made for.
    picture: Rc<Image>,
    window_size: UVec2,
}

pub fn size_of_window(window: &Window) -> UVec2 {
    UVec2::from_array(window.inner_size().into())
}

impl Presenter {
    pub fn new(instance: &Rc<Instance>, gpu: &Rc<Gpu>, window: &Rc<Window>, surface: Rc<Surface>) -> Self {
        let (gpu, instance, window) = (gpu.clone(), instance.clone(), window.clone());
        Self { chain: None, surface: Some(surface), gpu, instance, window, vsync: true }
    }

    pub fn has_vsync(&self) -> bool {
        self.vsync
    }

    pub fn toggle_vsync(&mut self) {
        (self.vsync, self.chain) = (!self.vsync, None);
    }

    /// Whether the picture reached the window.
    pub fn present(&mut self, picture: &Rc<Image>, window_size: UVec2) -> Result<bool> {
        let state = match self.try_to_present(picture, window_size) {
            Err(GpuError::Call(vk::Result::ERROR_SURFACE_LOST_KHR)) => SwapchainState::SurfaceLost,
            Err(GpuError::Call(vk::Result::ERROR_OUT_OF_DATE_KHR)) => SwapchainState::OutOfDate,
            other => other?,
        };
        match state {
            SwapchainState::Presented | SwapchainState::Busy => {}
            SwapchainState::Suboptimal | SwapchainState::OutOfDate => self.chain = None,
            SwapchainState::SurfaceLost => (self.chain, self.surface) = (None, None),
        }
        Ok(matches!(state, SwapchainState::Presented | SwapchainState::Suboptimal))
    }

    fn try_to_present(&mut self, picture: &Rc<Image>, window_size: UVec2) -> Result<SwapchainState> {
        // Wayland never reports a swapchain as out of date, so the size is compared here.
        self.chain.take_if(|chain| chain.window_size != window_size || !Rc::ptr_eq(&chain.picture, picture));
        if self.chain.is_none() {
            self.chain = self.build_chain(picture, window_size)?;
        }
        let Some(Chain { pipeline, set, swapchain, .. }) = &mut self.chain else {
            return Ok(SwapchainState::Busy);
        };
        swapchain.present(|recorder, target| {
            let pass = recorder.render(Label { owner: "window", pass: "copy" }, target).uses(set);
            pass.run(|cmd| cmd.bind(pipeline, &[set]).draw_fullscreen());
        })
    }

    fn build_chain(&mut self, picture: &Rc<Image>, window_size: UVec2) -> Result<Option<Chain>> {
        let surface = self.surface.take().map_or_else(|| Surface::new(&self.instance, &self.window), Ok)?;
        let (gpu, surface) = (&self.gpu, self.surface.insert(surface));
        let Some(swapchain) = Swapchain::new(gpu, surface, window_size, self.vsync)? else { return Ok(None) };

        let sampler = Sampler::new(
            gpu,
            "window",
            Sampler::info(vk::Filter::LINEAR, vk::SamplerAddressMode::CLAMP_TO_EDGE),
        )?;
        let set = DescriptorSet::new(gpu, "window", &[Binding::Sampler(sampler), picture.sampled()])?;
        let desc = GraphicsDesc {
            constants: &[swapchain.encodes_srgb.into()],
            ..GraphicsDesc::fullscreen(&window::PRESENT_FRAG, Depth::Ignore, Blend::Replace)
        };
        let pipeline = Pipeline::graphics(gpu, "window", swapchain.target(), &[&set], desc)?;
        Ok(Some(Chain { pipeline, set, swapchain, picture: picture.clone(), window_size }))
    }
}
