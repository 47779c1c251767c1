//! An open window, and the drawing of each frame.

mod acting;
mod reloading;

use std::rc::Rc;
use std::time::Instant;

use anyhow::Result;
use ash::vk::PresentModeKHR;
use glam::UVec2;
use winit::dpi::{LogicalSize, PhysicalSize, Size};
use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use super::controls::Controls;
use super::history::History;
use super::overlay::{Facts, Overlay};
use super::painter::OVERLAY;
use super::pilot::Pilot;
use super::presenter::{COPY, Presenter, size_of_window};
use super::watcher::Watcher;
use super::{Choice, Options, WindowSize, window_fault};
use crate::frame::Settings;
use crate::gpu::{Adapter, Capture, Gpu, Instance, RenderDoc, Surface};
use crate::log::say;
use crate::measure::{Sampler, Verdict};
use crate::renderer::{EFFECTS, Renderer};
use crate::world::World;

/// Seconds. After a longer frame the world slows down instead of jumping.
const LONGEST_STEP: f64 = 0.15;

pub struct OpenWindow<'a> {
    pub is_over: bool,
    options: &'a Options<'a>,
    renderer: Renderer,
    presenter: Presenter,
    window: Rc<Window>,
    size: WindowSize,
    is_occluded: bool,
    controls: Controls,
    pilot: Pilot,
    /// Of the last frame.
    shot: Option<(String, usize)>,
    watcher: Watcher,
    #[cfg(feature = "live-shaders")]
    shaders: super::live_shaders::LiveShaders,
    /// Why the scene or a shader, as it was last saved, does not load.
    mistake: Option<String>,
    sampler: Sampler,
    history: History,
    overlay: Overlay,
    last_frame: Option<Instant>,
    presented: u32,
    /// Attached when the capture key is pressed, for one frame.
    capture_next: Option<RenderDoc>,
}

impl<'a> OpenWindow<'a> {
    pub fn new(event_loop: &ActiveEventLoop, instance: &Rc<Instance>, options: &'a Options) -> Result<Self> {
        // The device depends on the window, and the window's size on the device, so it starts hidden.
        let attributes = Window::default_attributes().with_title("headroom").with_visible(false);
        let window = Rc::new(event_loop.create_window(attributes).map_err(window_fault)?);
        let surface = Surface::new(instance, &window)?;
        let Choice { adapter, settings, size } =
            (options.choose)(&Adapter::all(instance)?, &|a| surface.is_reachable(a))?;
        let gpu = Gpu::new(instance, &adapter, Some(&surface))?;
        let wanted = match size {
            WindowSize::Pixels(size) => Size::from(PhysicalSize::new(size.x, size.y)),
            WindowSize::Points(size) | WindowSize::Capped(size) => LogicalSize::new(size.x, size.y).into(),
        };
        let _ = window.request_inner_size(wanted);

        let pixels = UVec2::from_array(wanted.to_physical::<u32>(window.scale_factor()).into());
        let pilot = Pilot::new(options.take.clone(), options.time, options.is_opening);
        let renderer = warm_renderer(&gpu, &options.world, &settings, picture_size(size, pixels), &pilot)?;

        window.set_visible(true);
        window.request_redraw();
        Ok(Self {
            is_over: false,
            options,
            renderer,
            presenter: Presenter::new(instance, &gpu, &window, surface)?,
            overlay: Overlay::new(&window, adapter.limits.max_image_dimension2_d),
            window,
            size,
            is_occluded: false,
            controls: Controls::default(),
            pilot,
            watcher: Watcher::new(&options.world.files),
            #[cfg(feature = "live-shaders")]
            shaders: super::live_shaders::LiveShaders::new()?,
            mistake: None,
            shot: None,
            sampler: Sampler::default(),
            history: History::default(),
            last_frame: None,
            presented: 0,
            capture_next: None,
        })
    }

    pub fn handle(&mut self, event: &WindowEvent) -> Result<()> {
        match *event {
            WindowEvent::RedrawRequested => return self.redraw(),
            WindowEvent::Occluded(is_occluded) => self.is_occluded = is_occluded,
            _ => {}
        }
        // Any event may be the one that brings a minimised window back.
        self.window.request_redraw();
        if self.overlay.takes(&self.window, event) {
            return Ok(());
        }
        self.controls.handle(event).map_or(Ok(()), |action| self.act(action))
    }

    fn tell(&mut self, notice: Result<String, String>) {
        let (Ok(text) | Err(text)) = &notice;
        say!("note: {text}");
        self.overlay.notice = Some(notice);
    }

    fn redraw(&mut self) -> Result<()> {
        let window_size = size_of_window(&self.window);
        // A run of a set number of frames must end even behind another window.
        let is_hidden =
            (self.is_occluded || self.window.is_minimized() == Some(true)) && self.options.frames.is_none();
        if is_hidden || window_size.min_element() == 0 {
            self.last_frame = None;
            return Ok(self.sampler.finish(&mut self.renderer)?);
        }
        self.reload_what_was_saved()?;
        let size = picture_size(self.size, window_size);
        if size != self.renderer.output().size() {
            self.renderer.resize(size)?;
        }

        let keyed = self.capture_next.take();
        let renderdoc = keyed.as_ref().or(Capture::due(self.options.capture.as_ref(), self.presented));
        self.presented += u32::from(RenderDoc::capture(renderdoc, || self.draw(window_size))?);
        self.is_over = self.options.frames == Some(self.presented);
        if self.history.take(&mut self.sampler.samples) {
            self.show_figures();
        }
        self.window.request_redraw();
        Ok(())
    }

    fn draw(&mut self, window_size: UVec2) -> Result<bool> {
        let facts = Facts {
            renderer: &self.renderer,
            history: &self.history,
            pilot: &self.pilot,
            budget_ms: self.options.budget_ms,
            caption: self.pilot.caption(&self.renderer.world),
            mistake: self.mistake.as_deref(),
            present_mode: self.presenter.mode,
            present_modes: &self.presenter.modes,
            overlay_gpu_ms: self.presenter.gpu_ms(|label| label.owner == OVERLAY),
            copy_gpu_ms: self.presenter.gpu_ms(|label| label == COPY),
        };
        let mut clicked = Vec::new();
        let drawing = self.overlay.run(&self.window, &facts, &mut clicked);
        if self.overlay.has_pointer() {
            self.controls.forget_pointer();
        }
        clicked.into_iter().try_for_each(|action| self.act(action))?;

        let now = Instant::now();
        let seconds =
            self.last_frame.replace(now).map_or(0.0, |last| (now - last).as_secs_f64().min(LONGEST_STEP));
        let sight =
            self.pilot.advance(&self.renderer.world, &self.controls.take_steering(), seconds, window_size.y);
        if self.shot.replace(self.pilot.shot()) != Some(self.pilot.shot()) {
            self.renderer.cut();
        }
        self.sampler.draw(&mut self.renderer, true, || sight)?;
        Ok(self.presenter.present(self.renderer.output(), drawing, window_size)?)
    }

    fn show_figures(&mut self) {
        let Some(figures) = &self.history.figures else { return };
        let verdict = Verdict { frame_ms: figures.frame.median, budget_ms: self.options.budget_ms };
        let verdict = format!("{verdict} | {:.0} fps", 1e3 / figures.wall.mean);
        let (size, settings) = (self.renderer.output().size(), describe(self.renderer.settings()));
        let vsync = if self.presenter.mode == PresentModeKHR::FIFO { "" } else { ", no vsync" };
        // The figures come first, because a narrow window cuts its title short.
        let camera = self.pilot.camera_name();
        self.window.set_title(&format!("{verdict}{vsync} | {settings} | {}x{} | {camera}", size.x, size.y));
    }
}

/// Effects that are off are built and drawn once too, so that no switch has anything to create, and no driver
/// anything left to compile.
fn warm_renderer(
    gpu: &Rc<Gpu>,
    world: &Rc<World>,
    settings: &Settings,
    size: UVec2,
    pilot: &Pilot,
) -> Result<Renderer> {
    let mut all_on = settings.clone();
    all_on.switch_all(true);
    let mut renderer = Renderer::new(gpu, world, &all_on, size)?;
    let (pose, moment) = pilot.sight(world);
    renderer.draw(&pose, &moment)?;
    renderer.queue.wait_for_oldest()?;
    renderer.apply(settings)?;
    Ok(renderer)
}

/// Such as `off: trees water`, or the preset's name while everything is on.
fn describe(settings: &Settings) -> String {
    let off: Vec<_> = EFFECTS
        .iter()
        .filter(|info| info.starts_on && !settings.is_on(info.name))
        .map(|info| info.name)
        .collect();
    if off.is_empty() { settings.preset.to_string() } else { format!("off: {}", off.join(" ")) }
}

fn picture_size(size: WindowSize, window: UVec2) -> UVec2 {
    let WindowSize::Capped(most) = size else { return window };
    let scale = (most.as_dvec2().element_product() / window.as_dvec2().element_product()).sqrt().min(1.0);
    (window.as_dvec2() * scale).round().as_uvec2().max(UVec2::ONE)
}
