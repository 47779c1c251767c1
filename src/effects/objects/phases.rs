//! Chooses the batches that occlusion culling draws in two phases.
//!
//! The second phase records each of a batch's draws again, and nearly all of them turn out empty. That costs more than a
//! light batch's triangles do, so such a batch is drawn in the first phase unless the land hides it.

use std::ops::Range;

/// A batch with this many triangles for each draw always has two phases.
const HEAVY_TRIANGLES: usize = 1000;
/// The heaviest of the others have them too, up to this many draws in all.
const DRAW_BUDGET: usize = 96;

pub struct Weight {
    /// Of all its instances, at full detail.
    pub triangles: usize,
    /// Among the catalogue's surface draws.
    pub draws: Range<usize>,
}

/// The indices of those batches.
pub fn with_two_phases(batches: &[Weight]) -> Vec<usize> {
    let per_draw = |&batch: &usize| batches[batch].triangles / batches[batch].draws.len().max(1);
    let (mut chosen, mut draws) = (Vec::from_iter(0..batches.len()), 0);
    chosen.sort_by_key(|batch| std::cmp::Reverse(per_draw(batch)));
    chosen.retain(|batch| {
        draws += batches[*batch].draws.len();
        draws <= DRAW_BUDGET || per_draw(batch) >= HEAVY_TRIANGLES
    });
    chosen
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn heavy_batches_have_two_phases_and_light_ones_only_within_the_budget() {
        let of = |batches: &[(usize, usize)]| {
            with_two_phases(&Vec::from_iter(
                batches.iter().map(|&(triangles, draws)| Weight { triangles, draws: 0..draws }),
            ))
        };
        assert_eq!(of(&[(12, 1), (600, 60), (6000, 60)]), [2, 0]);
        assert_eq!(of(&[(12, 1), (900_000, 200), (300_000, 200)]), [1, 2]);
    }
}
