//! Which `render.scale` takes a given time, from what one or two others took.

/// Between the square root that a frame of pixel work alone would need, and what fixed costs call for.
const USUAL_EXPONENT: f64 = 0.7;

#[derive(Clone, Copy)]
pub struct Point {
    pub scale: f64,
    pub ms: f64,
}

impl Point {
    /// Along the power law through both points, within what noise could not have made of it.
    pub fn scale_for(self, ms: f64, other: Option<Self>) -> f64 {
        let seen = other.map(|other| (self.scale / other.scale).ln() / (self.ms / other.ms).ln());
        let exponent = seen.filter(|&seen| seen > 0.0).map_or(USUAL_EXPONENT, |seen| seen.clamp(0.4, 2.0));
        self.scale * (ms / self.ms).powf(exponent)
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
            assert!((second.ms / 115.0 - 1.0).abs() < 0.1, "{} ms with {fixed_ms} fixed", second.ms);
        }
    }
}
