//! The viewer's hold on the scene's time.

use super::controls::Steering;

/// Seconds of the scene for each second that a key is held.
const SCRUBBING: f64 = 6.0;
const RATES: (f64, f64) = (1.0 / 16.0, 16.0);
/// Fog that is called back gathers, lies, and clears again over these many seconds.
const FOG_SECONDS: [f64; 3] = [1.5, 20.0, 8.0];

pub struct Clock {
    pub time: f64,
    pub rate: f64,
    pub is_paused: bool,
    /// Real seconds since the fog was called back, which pass even in a pause.
    fog_age: Option<f64>,
}

impl Clock {
    pub fn new(time: f64) -> Self {
        Self { time, rate: 1.0, is_paused: false, fog_age: None }
    }

    pub fn advance(&mut self, steering: &Steering, seconds: f64) {
        let running = if self.is_paused { 0.0 } else { self.rate };
        self.time += seconds * if steering.scrub == 0.0 { running } else { steering.scrub * SCRUBBING };
        self.fog_age = self.fog_age.map(|age| age + seconds);
    }

    pub fn multiply_rate(&mut self, factor: f64) {
        self.rate = (self.rate * factor).clamp(RATES.0, RATES.1);
    }

    pub fn call_fog(&mut self) {
        self.fog_age = Some(f64::from(self.fog()) * FOG_SECONDS[0]);
    }

    /// From 0 to 1.
    pub fn fog(&self) -> f32 {
        let [gathering, lying, clearing] = FOG_SECONDS;
        self.fog_age.map_or(0.0, |age| {
            (age / gathering).min((gathering + lying + clearing - age) / clearing).clamp(0.0, 1.0) as f32
        })
    }
}
