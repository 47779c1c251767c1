//! The square that a cascade covers, and how it follows its slice of the view.

use glam::{DMat3, DVec3, Vec3Swizzles};

use super::slice::Slice;
use super::upkeep::{self, Change, Upkeep, Work};

/// Texels kept free for snapping, offsets and filtering.
pub const BORDER: f64 = 6.0;

#[derive(Clone, Copy, Default)]
pub struct Window {
    pub center: DVec3,
    pub texel: f64,
    /// Metres that the centre has moved towards the light since the depths began.
    pub lift: f64,
    pub upkeep: Upkeep,
}

impl Window {
    /// `keeping` is the wear since the last frame, if anything of that is left, and whether it is this one's turn.
    pub fn follow(
        &mut self,
        slice: &Slice,
        axes: DMat3,
        size: u32,
        keeping: Option<(Option<f64>, bool)>,
    ) -> Work {
        let border = BORDER + keeping.map_or(0.0, |_| upkeep::margin(size).into());
        let texel = 2.0 * slice.radius / (f64::from(size) - 2.0 * border);
        // Moving by whole texels keeps edges still. Moving from the last place, not from the origin,
        // keeps them still under a turning sun too.
        let wanted = axes.transpose() * (slice.center - self.center);
        let drift = (wanted.xy() / texel).round();
        let work = match keeping {
            None => Work::InView,
            Some((None, _)) => self.upkeep.begin(),
            Some((Some(wear), has_turn)) => {
                let is_spoilt = texel != self.texel || (self.lift + wanted.z).abs() > slice.depth_slack();
                let change = Change {
                    drift: drift.clamp_length_max(size.into()).as_ivec2(),
                    wear: if is_spoilt { 1.0 } else { wear },
                };
                self.upkeep.plan(size, change, has_turn)
            }
        };
        let (moved, lift) = match work {
            Work::Whole | Work::InView => (drift, 0.0),
            Work::Scroll(shift, _) => (shift.as_dvec2(), self.lift + wanted.z),
            Work::Band(_) | Work::Nothing => (Default::default(), self.lift + wanted.z),
        };
        (self.center, self.texel, self.lift) =
            (self.center + axes * (moved * texel).extend(wanted.z), texel, lift);
        work
    }
}
