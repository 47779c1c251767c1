//! Finds the heights that are not land: no-data values that no file declares, and spikes.
//!
//! A value alone proves little, since -9999 m is also sea floor. What gives a stray away is the step around it.

use std::ops::RangeInclusive;

use anyhow::{Result, ensure};
use glam::IVec2;

use super::raster::Raster;
use crate::world::scene::Layer;

/// Metres. Any other height is no data, or means that the encoding is wrong.
const ON_EARTH: RangeInclusive<f32> = -12_000.0..=10_000.0;
/// What surveys write for no data, in metres.
const MARKERS: [f32; 5] = [-10_000.0, -9999.0, -8888.0, -999.0, 9999.0];
/// The least step between two pixels that land seldom makes: in metres, and as a slope.
const LEAST_LEAP: f32 = 250.0;
const LEAP_SLOPE: f32 = 4.0;
/// A stray stands out by this many times the steps in the land around it.
const PROMINENCE: f32 = 6.0;
const MAX_SPIKE_PIXELS: usize = 100;
/// Each round takes one more layer off a cluster of spikes, or off the rim of a hole.
const ROUNDS: usize = 3;
/// The first four share a side with the pixel.
const AROUND: [[i32; 2]; 8] = [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, 1], [1, -1], [-1, -1]];

struct Search<'a> {
    heights: &'a mut [f32],
    size: IVec2,
    /// Metres between two pixels.
    spacing: f32,
    leap: f32,
    is_seen: Vec<bool>,
}

/// How a patch of pixels meets the land around it.
struct Rim {
    /// The median, in metres.
    step: f32,
    /// Whether the patch is above all of that land or below all of it, by much more than the land itself varies.
    stands_out: bool,
}

/// Makes them NaN, and returns how many of them were spikes or pits.
pub fn erase(raster: &mut Raster<f32>, layer: &Layer) -> Result<usize> {
    if let Some(no_data) = layer.no_data {
        // Terrain-RGB rounds to a tenth of a metre.
        let marked = raster.texels.iter_mut().filter(|height| (**height - no_data).abs() < 0.06);
        marked.for_each(|height| *height = f32::NAN);
    }
    erase_unearthly(&mut raster.texels)?;
    let spacing = (raster.extent / raster.size.as_dvec2()).max_element() as f32;
    let mut search = Search {
        is_seen: vec![false; raster.texels.len()],
        heights: &mut raster.texels,
        size: raster.size.as_ivec2(),
        spacing,
        leap: LEAST_LEAP.max(LEAP_SLOPE * spacing),
    };
    search.erase_markers();
    if layer.keep_strays {
        return Ok(0);
    }
    let blanks = search.erase_blanks(layer.range);
    (0..ROUNDS).take_while(|_| search.erase_fringe() > 0).for_each(drop);
    let spikes: usize = (0..ROUNDS).map(|_| search.erase_spikes()).take_while(|&count| count > 0).sum();
    Ok(blanks + spikes)
}

/// No data is one value over and over. With the wrong encoding, the heights that are off the Earth vary.
fn erase_unearthly(heights: &mut [f32]) -> Result<()> {
    let is_unearthly = |height: &f32| height.is_finite() && !ON_EARTH.contains(height);
    let earthly = heights.iter().filter(|height| ON_EARTH.contains(*height)).count();
    let mut unearthly = heights.iter().copied().filter(is_unearthly);
    if let Some(mut last) = unearthly.next() {
        let changes = unearthly.filter(|&height| std::mem::replace(&mut last, height) != height).count();
        let finite = || heights.iter().copied().filter(|height| height.is_finite());
        ensure!(
            earthly > 4 * changes,
            "its heights run from {} to {} m; is its `encoding` or its `range` right?",
            finite().fold(f32::MAX, f32::min),
            finite().fold(f32::MIN, f32::max)
        );
    }
    heights.iter_mut().filter(|height| !ON_EARTH.contains(*height)).for_each(|height| *height = f32::NAN);
    Ok(())
}

impl Search<'_> {
    fn erase_markers(&mut self) {
        let is_marker = |height: f32| MARKERS.iter().any(|marker| (height - marker).abs() < 0.95);
        self.erase_flats(is_marker, |_, _, rim| rim.is_none_or(|rim| rim.step > LEAST_LEAP));
    }

    /// Tools also fill gaps with 0 m, or with a grey image's black or white. As those are true heights as well,
    /// only a small area with a cliff all round is taken for a gap.
    fn erase_blanks(&mut self, range: Option<[f32; 2]>) -> usize {
        let (leap, most) = (self.leap, self.heights.len() / 8);
        let least = range
            .map_or(leap, |[black, white]| (0.05 * (white - black).abs()).max(2.0 * self.spacing).max(30.0));
        let is_end = |height: f32| range.iter().flatten().any(|end| (height - end).abs() < 0.005);
        self.erase_flats(
            |height| height == 0.0 || is_end(height),
            |height, count, rim| {
                let least = if is_end(height) { least.min(leap) } else { leap };
                count <= most && rim.is_some_and(|rim| rim.stands_out && rim.step > least)
            },
        )
    }

    /// Judges each area of one suspect height by that height, its number of pixels and its rim.
    fn erase_flats(
        &mut self,
        is_suspect: impl Fn(f32) -> bool,
        is_stray: impl Fn(f32, usize, Option<Rim>) -> bool,
    ) -> usize {
        let mut erased = 0;
        for start in 0..self.heights.len() {
            let height = self.heights[start];
            if !self.is_seen[start] && is_suspect(height) {
                let patch = self.patch(start, 0.0, usize::MAX);
                if is_stray(height, patch.len(), self.rim(&patch, 0.0)) {
                    erased += self.erase(&patch);
                }
            }
        }
        self.is_seen.fill(false);
        erased
    }

    /// Resampling blends a no-data value into the pixels along the edge of its hole.
    fn erase_fringe(&mut self) -> usize {
        let mut fringe = Vec::new();
        for hole in (0..self.heights.len()).filter(|&at| self.heights[at].is_nan()) {
            for &way in &AROUND[..4] {
                let Some(edge) = self.beside(hole, way) else { continue };
                if self.beside(edge, way).is_some_and(|inner| self.step(edge, inner) > self.leap) {
                    fringe.push(edge as u32);
                }
            }
        }
        self.erase(&fringe)
    }

    /// The wider a patch is, the more it must stand out, so that towers and mesas stay.
    fn erase_spikes(&mut self) -> usize {
        let (most, mut erased) = (MAX_SPIKE_PIXELS.min(self.heights.len() / 16), 0);
        for start in 0..self.heights.len() {
            let row = self.size.x as usize;
            let mut near =
                [start + 1, start.wrapping_sub(1), start + row, start.wrapping_sub(row)].into_iter();
            if !near.any(|next| next < self.heights.len() && self.step(start, next) > self.leap) {
                continue;
            }
            let patch = self.patch(start, self.leap, most);
            let least = self.leap * (patch.len() as f32).sqrt();
            if patch.len() <= most
                && self.rim(&patch, self.leap).is_some_and(|rim| rim.stands_out && rim.step > least)
            {
                erased += self.erase(&patch);
            }
            patch.iter().for_each(|&at| self.is_seen[at as usize] = false);
        }
        erased
    }

    /// The pixels that `start` reaches by steps of at most `reach`. It gives up once there are over `most`.
    fn patch(&mut self, start: usize, reach: f32, most: usize) -> Vec<u32> {
        let (mut patch, mut done) = (vec![start as u32], 0);
        self.is_seen[start] = true;
        while done < patch.len() && patch.len() <= most {
            let at = patch[done] as usize;
            for way in AROUND {
                if let Some(next) =
                    self.beside(at, way).filter(|&next| !self.is_seen[next] && self.step(at, next) <= reach)
                {
                    self.is_seen[next] = true;
                    patch.push(next as u32);
                }
            }
            done += 1;
        }
        patch
    }

    /// `None` if the patch borders on no known height.
    fn rim(&self, patch: &[u32], reach: f32) -> Option<Rim> {
        let (mut steps, mut beyond, mut sides) = (Vec::new(), Vec::new(), [false; 2]);
        for (at, way) in patch.iter().flat_map(|&at| AROUND.map(|way| (at as usize, way))) {
            let is_outside =
                |&next: &usize| self.step(at, next) > reach && (reach == 0.0 || !self.is_seen[next]);
            let Some(next) = self.beside(at, way).filter(is_outside) else { continue };
            steps.push(self.step(at, next));
            sides[usize::from(self.heights[next] > self.heights[at])] = true;
            beyond.extend(self.beside(next, way).map(|further| self.step(next, further)));
        }
        let step = median(steps)?;
        Some(Rim {
            step,
            stands_out: sides != [true; 2] && step > PROMINENCE * median(beyond).unwrap_or(0.0),
        })
    }

    /// The next pixel, if it has a height.
    fn beside(&self, at: usize, way: [i32; 2]) -> Option<usize> {
        let to = IVec2::new(at as i32 % self.size.x, at as i32 / self.size.x) + IVec2::from(way);
        let is_inside = to.x >= 0 && to.y >= 0 && to.x < self.size.x && to.y < self.size.y;
        is_inside.then(|| (to.y * self.size.x + to.x) as usize).filter(|&to| !self.heights[to].is_nan())
    }

    fn step(&self, from: usize, to: usize) -> f32 {
        (self.heights[from] - self.heights[to]).abs()
    }

    fn erase(&mut self, patch: &[u32]) -> usize {
        patch.iter().for_each(|&at| self.heights[at as usize] = f32::NAN);
        patch.len()
    }
}

fn median(mut values: Vec<f32>) -> Option<f32> {
    let middle = values.len().checked_sub(1)? / 2;
    Some(*values.select_nth_unstable_by(middle, f32::total_cmp).1)
}
