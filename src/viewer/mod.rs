//! The window: its event loop, and the options that it opens with.

mod action;
mod clock;
mod controls;
mod history;
#[cfg(feature = "live-shaders")]
mod live_shaders;
mod open_window;
mod overlay;
mod painter;
mod pilot;
mod presenter;
mod watcher;

use std::path::PathBuf;
use std::rc::Rc;

use anyhow::Result;
use glam::UVec2;
use raw_window_handle::HasDisplayHandle;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::WindowId;

use self::open_window::OpenWindow;
use crate::frame::Settings;
use crate::gpu::{Adapter, Capture, GpuError, Instance, RenderDoc};
use crate::world::{Scene, Take, World};

pub struct Options<'a> {
    pub world: Rc<World>,
    pub take: Take,
    /// Whether the scene's first camera follows once that take is over.
    pub is_opening: bool,
    pub time: f64,
    pub budget_ms: f64,
    /// Close after this many presented frames.
    pub frames: Option<u32>,
    pub validate: bool,
    pub capture: Option<Capture>,
    pub choose: &'a Chooser<'a>,
    pub reload: &'a Loader<'a>,
    /// Writes settings to a new file, and gives its name.
    pub save: &'a dyn Fn(&Settings, &Scene) -> Result<String>,
}

/// Loads the world again, and says which files that asked for.
type Loader<'a> = dyn Fn() -> (Result<Rc<World>>, Vec<PathBuf>) + 'a;

/// Given the devices, and a test of whether one can present to the window.
type Chooser<'a> = dyn Fn(&[Adapter], &dyn Fn(&Adapter) -> bool) -> Result<Choice> + 'a;

pub struct Choice {
    pub adapter: Adapter,
    pub settings: Settings,
    pub size: WindowSize,
}

#[derive(Clone, Copy)]
pub enum WindowSize {
    Pixels(UVec2),
    /// Times the display's scale factor.
    Points(UVec2),
    /// In points too, but the picture never has more pixels than this, however large the window.
    Capped(UVec2),
}

pub fn run(options: Options) -> Result<()> {
    let event_loop = connect_to_display()?;
    let display = event_loop.display_handle().map_err(window_fault)?.as_raw();
    let instance = Instance::new(options.validate, Some(display))?;
    let mut app = App { instance: &instance, options: &options, open: None, outcome: Ok(()) };
    event_loop.run_app(&mut app).map_err(window_fault)?;
    app.outcome?;
    Ok(instance.check_validation()?)
}

fn window_fault(error: impl std::fmt::Display) -> GpuError {
    // winit begins its messages with the place in its own source.
    let text = error.to_string();
    let cause = text
        .split_once(".rs:")
        .and_then(|(_, rest)| rest.split_once(": "))
        .map_or(&*text, |(_, cause)| cause);
    let cause = cause.trim_end_matches('.');
    GpuError::Unsupported(format!(
        "no window can be opened ({cause}); `headroom bench` and `headroom shot` need none"
    ))
}

fn connect_to_display() -> Result<EventLoop<()>, GpuError> {
    let mut builder = EventLoop::builder();
    // RenderDoc hides Wayland from Vulkan.
    if RenderDoc::attach().is_some() {
        #[cfg(target_os = "linux")]
        winit::platform::x11::EventLoopBuilderExtX11::with_x11(&mut builder);
    }
    // winit panics when a keyboard library is missing; its message names the library.
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let built = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| builder.build()));
    std::panic::set_hook(usual_hook);
    let message = |payload: Box<dyn std::any::Any + Send>| match payload.downcast::<String>() {
        Ok(text) => *text,
        Err(payload) => {
            payload.downcast_ref::<&str>().copied().unwrap_or("a system library is missing").to_owned()
        }
    };
    built.map_err(|payload| window_fault(message(payload)))?.map_err(window_fault)
}

struct App<'a> {
    instance: &'a Rc<Instance>,
    options: &'a Options<'a>,
    open: Option<OpenWindow<'a>>,
    outcome: Result<()>,
}

impl App<'_> {
    fn end_with(&mut self, event_loop: &ActiveEventLoop, outcome: Result<()>) {
        (self.open, self.outcome) = (None, outcome);
        event_loop.exit();
    }
}

impl ApplicationHandler for App<'_> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.open.is_none() && !event_loop.exiting() {
            match OpenWindow::new(event_loop, self.instance, self.options) {
                Ok(open) => self.open = Some(open),
                Err(error) => self.end_with(event_loop, Err(error)),
            }
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(open) = &mut self.open else { return };
        let outcome = open.handle(&event);
        if outcome.is_err() || open.is_over {
            self.end_with(event_loop, outcome);
        }
    }

    /// The window must go before the display's connection does.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.open = None;
    }
}
