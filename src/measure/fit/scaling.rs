//! Which `render.scale` takes a given time, from what one or two others took.

/// Between the square root that a frame of pixel work alone would need, and what fixed costs call for.
const USUAL_EXPONENT: f64 = 0.7;

#[derive(Clone, Copy)]
pub struct Point {
    pub scale: f64,
    pub ms: f64,
}

impl Point {
    /// A frame is a fixed cost and a cost for each pixel, which two points tell apart.
    pub fn scale_for(self, ms: f64, other: Option<Self>) -> f64 {
        let pixel_share =
            other.map(|other| (1.0 - other.ms / self.ms) / (1.0 - (other.scale / self.scale).powi(2)));
        let growth = ms / self.ms;
        // Noise can make any share of two points that are close together.
        match pixel_share.filter(|&share| share > 0.0) {
            Some(share) => self.scale * (1.0 + (growth - 1.0) / share.clamp(0.2, 1.2)).max(0.0).sqrt(),
            None => self.scale * growth.powf(USUAL_EXPONENT),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_second_guess_lands_near_the_aim_whatever_share_of_the_frame_is_pixel_work() {
        for fixed_ms in [0.0, 15.0, 30.0, 45.0] {
            let at = |scale: f64| Point { scale, ms: fixed_ms + (60.0 - fixed_ms) * (scale / 0.55).powi(2) };
            let first = at(at(0.55).scale_for(115.0, None));
            let second = at(first.scale_for(115.0, Some(at(0.55))));
            assert!((second.ms / 115.0 - 1.0).abs() < 0.01, "{} ms with {fixed_ms} fixed", second.ms);
        }
    }
}
