//! Which part of a cascade's still casters is drawn again in a frame.
//!
//! The rest is kept. It scrolls as the view moves, and a band rolls through it, the faster the more the light
//! turns or the eye travels, because that changes the shadows and the casters' levels of detail.

use glam::{IVec2, UVec2};

/// Texels within one cascade.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    pub corner: UVec2,
    pub size: UVec2,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Work {
    Nothing,
    Whole,
    /// Too little could be kept, so only what this frame's view needs is drawn.
    InView,
    /// The window moves by this many texels, along one axis, and uncovers the area.
    Scroll(IVec2, Area),
    Band(Area),
}

/// What has happened to a cascade since the last frame.
pub struct Change {
    /// Texels from where its window is to where it should be.
    pub drift: IVec2,
    /// The share of it that has gone stale.
    pub wear: f64,
}

/// Above this share in each frame, keeping saves nothing.
const MOST_WEAR: f64 = 0.3;
/// A switch that someone watches is caught up with in this many frames.
const HURRIED_FRAMES: u32 = 8;

#[derive(Clone, Copy, Default)]
pub struct Upkeep {
    is_whole: bool,
    next_row: u32,
    /// The share that is stale.
    pub owed: f64,
    hurried_rows: u32,
}

/// Texels at each side by which a window may lag behind its view.
pub fn margin(size: u32) -> u32 {
    size / 32
}

impl Upkeep {
    pub fn hurry(&mut self, size: u32) {
        self.hurried_rows = size;
    }

    /// The cascades take turns with their bands, which spares each frame the culling for the others.
    pub fn plan(&mut self, size: u32, Change { drift, wear }: Change, has_turn: bool) -> Work {
        let (lag, margin) = (drift.abs().as_uvec2(), margin(size));
        self.owed += wear;
        let is_rushed = wear > MOST_WEAR || lag.min_element() > margin || lag.max_element() > size / 3;
        if is_rushed {
            *self = Self::default();
            return Work::InView;
        }
        if !self.is_whole || self.owed >= 1.0 {
            return self.begin();
        }
        if lag.max_element() > margin / 2 {
            return self.scroll(size, drift);
        }
        let owed_rows = if has_turn { (self.owed * f64::from(size)).ceil() as u32 } else { 0 };
        let rows =
            owed_rows.max(self.hurried_rows.min(size.div_ceil(HURRIED_FRAMES))).min(size - self.next_row);
        let band = Area { corner: UVec2::new(0, self.next_row), size: UVec2::new(size, rows) };
        self.owed = (self.owed - f64::from(rows) / f64::from(size)).max(0.0);
        (self.next_row, self.hurried_rows) =
            ((self.next_row + rows) % size, self.hurried_rows.saturating_sub(rows));
        if rows > 0 { Work::Band(band) } else { Work::Nothing }
    }

    pub fn begin(&mut self) -> Work {
        *self = Self { is_whole: true, ..Self::default() };
        Work::Whole
    }

    fn scroll(&mut self, size: u32, drift: IVec2) -> Work {
        let axis = drift.abs().max_position();
        let (mut shift, mut area) = (IVec2::ZERO, Area { corner: UVec2::ZERO, size: UVec2::splat(size) });
        (shift[axis], area.size[axis]) = (drift[axis], drift[axis].unsigned_abs());
        area.corner[axis] = if drift[axis] > 0 { size - area.size[axis] } else { 0 };
        self.next_row = (self.next_row as i32 - shift.y).rem_euclid(size as i32) as u32;
        Work::Scroll(shift, area)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn however_the_view_wanders_no_texel_outlives_its_time_and_no_frame_does_much() {
        const SIZE: u32 = 128;
        const FRAMES: u32 = 20;
        let (mut upkeep, mut random, mut drift) =
            (Upkeep::default(), fastrand::Rng::with_seed(1), IVec2::ZERO);
        let texels = || (0..SIZE * SIZE).map(|at| UVec2::new(at % SIZE, at / SIZE));
        let mut drawn_in = vec![0; (SIZE * SIZE) as usize];
        upkeep.begin();
        for frame in 1..400 {
            drift += IVec2::new(random.i32(-1..=1), random.i32(-1..=1));
            let change = Change { drift, wear: 1.0 / f64::from(FRAMES) };
            let (shift, area) = match upkeep.plan(SIZE, change, frame % 3 == 0) {
                Work::Scroll(shift, area) => (shift, area),
                Work::Band(area) => (IVec2::ZERO, area),
                Work::Nothing => continue,
                other => panic!("{other:?} in frame {frame}"),
            };
            drift -= shift;
            let drawn = |texel: UVec2| {
                let is_new = texel.cmpge(area.corner).all() && texel.cmplt(area.corner + area.size).all();
                let old = texel.wrapping_add_signed(shift);
                assert!(is_new || old.max_element() < SIZE, "{texel} is neither kept nor drawn");
                if is_new { frame } else { drawn_in[(old.y * SIZE + old.x) as usize] }
            };
            drawn_in = texels().map(drawn).collect();
            assert!(drift.abs().max_element() as u32 <= margin(SIZE));
            assert!(drawn_in.iter().all(|drawn| frame - drawn < 2 * FRAMES), "frame {frame}");
        }
    }
}
