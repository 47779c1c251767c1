//! An open window: what each event does, and the drawing of each frame.

use std::rc::Rc;
use std::time::Instant;

use anyhow::Result;
use glam::UVec2;
use winit::dpi::{LogicalSize, PhysicalSize, Size};
use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::window::{Fullscreen, Window};

use super::controls::{self, Action, Controls};
use super::pilot::Pilot;
use super::presenter::{Presenter, size_of_window};
use super::readout::{self, Readout};
use super::{Choice, Options, WindowSize, window_fault};
use crate::gpu::{Adapter, Capture, Gpu, Instance, RenderDoc, Surface};
use crate::log::say;
use crate::measure::Sampler;
use crate::renderer::Renderer;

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
    sampler: Sampler,
    readout: Readout,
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

        // Effects that start off are built too, so that no switch has anything to create.
        let mut all_on = settings.clone();
        all_on.switch_all(true);
        let pixels = UVec2::from_array(wanted.to_physical::<u32>(window.scale_factor()).into());
        let mut renderer = Renderer::new(&gpu, &options.world, &all_on, picture_size(size, pixels))?;
        settings.switches().iter().try_for_each(|&(effect, is_on)| renderer.switch(effect, is_on))?;

        say!("{}", controls::help());
        window.set_visible(true);
        window.request_redraw();
        Ok(Self {
            is_over: false,
            options,
            renderer,
            presenter: Presenter::new(instance, &gpu, &window, surface),
            window,
            size,
            is_occluded: false,
            controls: Controls::default(),
            pilot: Pilot::new(options.take.clone(), options.time),
            sampler: Sampler::default(),
            readout: Readout::new(options.budget_ms),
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
        self.controls.handle(event).map_or(Ok(()), |action| self.act(action))
    }

    fn act(&mut self, action: Action) -> Result<()> {
        match action {
            Action::Switch(effect) => {
                self.renderer.switch(effect, !self.renderer.settings().is_on(effect))?
            }
            Action::NextCamera => {
                self.pilot.next_camera(&self.options.world);
                self.renderer.cut();
            }
            Action::Pause => self.pilot.is_paused = !self.pilot.is_paused,
            Action::Vsync => self.presenter.toggle_vsync(),
            Action::Fullscreen => {
                self.window.set_fullscreen(
                    self.window.fullscreen().is_none().then_some(Fullscreen::Borderless(None)),
                );
            }
            Action::Capture => {
                self.capture_next = RenderDoc::attach();
                if self.capture_next.is_none() {
                    say!("note: to capture a frame, start headroom from RenderDoc");
                }
            }
            Action::Quit => self.is_over = true,
        }
        Ok(())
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
        let size = picture_size(self.size, window_size);
        if size != self.renderer.output().size() {
            self.renderer.resize(size)?;
        }

        let keyed = self.capture_next.take();
        let renderdoc = keyed.as_ref().or(Capture::due(self.options.capture.as_ref(), self.presented));
        self.presented += u32::from(RenderDoc::capture(renderdoc, || self.draw(window_size))?);
        self.is_over = self.options.frames == Some(self.presented);
        self.show_figures();
        self.window.request_redraw();
        Ok(())
    }

    fn draw(&mut self, window_size: UVec2) -> Result<bool> {
        let now = Instant::now();
        let seconds =
            self.last_frame.replace(now).map_or(0.0, |last| (now - last).as_secs_f64().min(LONGEST_STEP));
        let update = || {
            self.pilot.advance(&self.options.world, &self.controls.take_steering(), seconds, window_size.y)
        };
        self.sampler.draw(&mut self.renderer, true, update)?;
        Ok(self.presenter.present(self.renderer.output(), window_size)?)
    }

    fn show_figures(&mut self) {
        let Some(verdict) = self.readout.verdict(&mut self.sampler.samples) else { return };
        let (size, settings) = (self.renderer.output().size(), readout::describe(self.renderer.settings()));
        let vsync = if self.presenter.has_vsync() { "" } else { ", no vsync" };
        // The figures come first, because a narrow window cuts its title short.
        let camera = self.pilot.camera_name();
        self.window.set_title(&format!("{verdict}{vsync} | {settings} | {}x{} | {camera}", size.x, size.y));
    }
}

fn picture_size(size: WindowSize, window: UVec2) -> UVec2 {
    let WindowSize::Capped(most) = size else { return window };
    let scale = (most.as_dvec2().element_product() / window.as_dvec2().element_product()).sqrt().min(1.0);
    (window.as_dvec2() * scale).round().as_uvec2().max(UVec2::ONE)
}
