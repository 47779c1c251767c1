//! What the keys and the mouse mean. Keys go by their place on the keyboard, so WASD suits any layout.

use std::collections::HashSet;

use glam::{DVec2, DVec3};
use winit::event::{ElementState, KeyEvent, MouseScrollDelta, WindowEvent};
use winit::keyboard::{KeyCode, PhysicalKey};

use super::action::Action;
use crate::effects;
use crate::frame::EffectInfo;

/// What is being asked of the camera and the clock, each from -1 to 1 unless it says otherwise.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Steering {
    /// Right, up and forward.
    pub travel: DVec3,
    /// Right and up.
    pub turn: DVec2,
    /// Pixels that the mouse has been dragged.
    pub drag: DVec2,
    /// Notches of the wheel.
    pub throttle: f64,
    pub is_fast: bool,
    pub hours: f64,
    pub scrub: f64,
}

/// An effect without a key is switched in the overlay alone.
const EFFECT_KEYS: &[(KeyCode, &EffectInfo)] = &[
    (KeyCode::Digit1, &effects::terrain::INFO),
    (KeyCode::Digit2, &effects::shadows::INFO),
    (KeyCode::Digit3, &effects::sky::INFO),
    (KeyCode::Digit4, &effects::trees::INFO),
    (KeyCode::Digit5, &effects::birds::INFO),
    (KeyCode::Digit6, &effects::particles::INFO),
    (KeyCode::Digit7, &effects::water::INFO),
    (KeyCode::Digit8, &effects::clouds::INFO),
    (KeyCode::Digit9, &effects::objects::INFO),
    (KeyCode::Digit0, &effects::aa::INFO),
    (KeyCode::Minus, &effects::lights::INFO),
    (KeyCode::Equal, &effects::fog::INFO),
    (KeyCode::KeyG, &effects::grass::INFO),
    (KeyCode::KeyU, &effects::undergrowth::INFO),
    (KeyCode::KeyO, &effects::occlusion::INFO),
    (KeyCode::KeyJ, &effects::indirect::INFO),
    (KeyCode::KeyY, &effects::reflections::INFO),
    (KeyCode::KeyL, &effects::bloom::INFO),
    (KeyCode::KeyM, &effects::minimap::INFO),
];

/// As the overlay lists them.
pub const KEYS: &[(&str, &str)] = &[
    ("W A S D, Q E", "Move; go down and up"),
    ("Arrows, drag", "Look"),
    ("Shift, wheel", "Move fast; change speed"),
    ("1 to 9, 0 - = G O L", "Switch the effects"),
    ("U, J, Y", "Undergrowth; indirect; reflections"),
    ("M, T", "Minimap; next style"),
    ("N", "Next debug view"),
    ("C, B", "Next camera; the one before"),
    ("[ ], F", "Change the hour; restore the fog"),
    ("P, R", "Pause; restart"),
    ("Z X, comma, period", "Slower and faster; scrub"),
    ("K, V", "Next preset; switch vsync"),
    ("H, I", "Hide the overlay; fold it"),
    ("F9", "Capture a frame in RenderDoc"),
    ("F11, Esc", "Full screen; quit"),
];

pub struct Controls {
    /// Pixels in a point.
    scale_factor: f64,
    held: HashSet<KeyCode>,
    /// A tap counts for one frame, even if it ends before that frame begins.
    tapped: HashSet<KeyCode>,
    cursor: Option<DVec2>,
    is_dragging: bool,
    drag: DVec2,
    throttle: f64,
}

impl Controls {
    pub fn new(scale_factor: f64) -> Self {
        let (held, tapped, cursor, is_dragging, drag, throttle) = Default::default();
        Self { scale_factor, held, tapped, cursor, is_dragging, drag, throttle }
    }

    pub fn handle(&mut self, event: &WindowEvent) -> Option<Action> {
        const POINTS_A_NOTCH: f64 = 40.0;
        match *event {
            WindowEvent::KeyboardInput { ref event, is_synthetic: false, .. } => return self.key(event),
            WindowEvent::CloseRequested | WindowEvent::Destroyed => return Some(Action::Quit),
            WindowEvent::Focused(false) => *self = Self::new(self.scale_factor),
            // The cursor's last place was in other pixels, and would turn a drag into a jump.
            WindowEvent::ScaleFactorChanged { scale_factor, .. } => {
                (self.scale_factor, self.cursor) = (scale_factor, None)
            }
            WindowEvent::MouseInput { state, .. } => self.is_dragging = state.is_pressed(),
            WindowEvent::CursorMoved { position, .. } => {
                let position = DVec2::new(position.x, position.y);
                if let Some(before) = self.cursor.replace(position).filter(|_| self.is_dragging) {
                    self.drag += position - before;
                }
            }
            WindowEvent::MouseWheel { delta: MouseScrollDelta::LineDelta(_, lines), .. } => {
                self.throttle += f64::from(lines)
            }
            WindowEvent::MouseWheel { delta: MouseScrollDelta::PixelDelta(by), .. } => {
                self.throttle += by.y / self.scale_factor / POINTS_A_NOTCH
            }
            _ => {}
        }
        None
    }

    /// The mouse has been working the overlay, not the camera.
    pub fn forget_pointer(&mut self) {
        (self.is_dragging, self.drag, self.throttle) = Default::default();
    }

    /// All that has been asked since the last call.
    pub fn take_steering(&mut self) -> Steering {
        use KeyCode::*;
        let is_down = |key| self.held.contains(&key) || self.tapped.contains(&key);
        let axis = |less, more| f64::from(is_down(more)) - f64::from(is_down(less));
        let steering = Steering {
            travel: DVec3::new(axis(KeyA, KeyD), axis(KeyQ, KeyE), axis(KeyS, KeyW)),
            turn: DVec2::new(axis(ArrowLeft, ArrowRight), axis(ArrowDown, ArrowUp)),
            is_fast: is_down(ShiftLeft) || is_down(ShiftRight),
            hours: axis(BracketLeft, BracketRight),
            scrub: axis(Comma, Period),
            drag: std::mem::take(&mut self.drag),
            throttle: std::mem::take(&mut self.throttle),
        };
        self.tapped.clear();
        steering
    }

    fn key(&mut self, event: &KeyEvent) -> Option<Action> {
        let PhysicalKey::Code(key) = event.physical_key else { return None };
        if event.state == ElementState::Released {
            self.held.remove(&key);
            return None;
        }
        self.held.insert(key);
        self.tapped.insert(key);
        match key {
            _ if event.repeat => None,
            KeyCode::KeyC => Some(Action::NextCamera(1)),
            KeyCode::KeyB => Some(Action::NextCamera(-1)),
            KeyCode::KeyT => Some(Action::NextStyle),
            KeyCode::KeyN => Some(Action::ShowNext),
            KeyCode::KeyK => Some(Action::NextPreset),
            KeyCode::KeyZ => Some(Action::Rate(0.5)),
            KeyCode::KeyX => Some(Action::Rate(2.0)),
            KeyCode::KeyR => Some(Action::Restart),
            KeyCode::KeyF => Some(Action::Fog),
            KeyCode::KeyP => Some(Action::Pause),
            KeyCode::KeyH => Some(Action::Overlay),
            KeyCode::KeyI => Some(Action::Fold),
            KeyCode::KeyV => Some(Action::Vsync),
            KeyCode::F11 => Some(Action::Fullscreen),
            KeyCode::F9 => Some(Action::Capture),
            KeyCode::Escape => Some(Action::Quit),
            _ => EFFECT_KEYS
                .iter()
                .find(|(known, _)| *known == key)
                .map(|(_, effect)| Action::Switch(effect.name)),
        }
    }
}

#[cfg(test)]
mod tests {
    use winit::event::{DeviceId, TouchPhase};

    use super::*;

    #[test]
    fn a_swipe_on_a_trackpad_changes_the_speed_alike_at_any_scale_factor() {
        for scale_factor in [1.0, 1.5, 2.0] {
            let mut controls = Controls::new(scale_factor);
            let delta = MouseScrollDelta::PixelDelta((0.0, 80.0 * scale_factor).into());
            controls.handle(&WindowEvent::MouseWheel {
                device_id: DeviceId::dummy(),
                delta,
                phase: TouchPhase::Moved,
            });
            assert_eq!(controls.take_steering().throttle, 2.0);
        }
    }
}
