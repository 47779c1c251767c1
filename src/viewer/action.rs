//! What a key or a click in the overlay asks for.

use ash::vk::PresentModeKHR;

use crate::frame::{Knob, Preset};

#[derive(Clone, Copy)]
pub enum Action {
    Switch(&'static str),
    Turn(&'static Knob, f64),
    Preset(Preset),
    PresentMode(PresentModeKHR),
    Vsync,
    SaveSettings,
    Overlay,
    NextCamera,
    Pause,
    Fullscreen,
    Capture,
    Quit,
}
