//! Fills the holes in a heightmap with a smooth sheet that is stretched between their edges.

/// Smoothing sweeps at each size. Vast holes get fewer, so that loading stays quick.
const SWEEPS: std::ops::RangeInclusive<usize> = 3..=60;
const WORK: usize = 20_000_000;

/// Replaces every NaN. Each hole starts from a copy at half the size, and is then relaxed to the mean of its
/// neighbours, which solves Laplace's equation. At least one height must be known.
pub fn fill(heights: &mut [f32], width: usize) {
    let holes: Vec<_> = (0..heights.len() as u32).filter(|&at| heights[at as usize].is_nan()).collect();
    if holes.is_empty() || heights.len() == 1 {
        return;
    }
    let (rows, half_width) = (heights.len() / width, width.div_ceil(2));
    let mean = |at: usize| {
        let (left, top) = (at % half_width * 2, at / half_width * 2);
        let block = (top..rows.min(top + 2)).flat_map(|y| &heights[y * width..][left..width.min(left + 2)]);
        let known = block.filter(|height| !height.is_nan());
        let (sum, count) = known.fold((0.0, 0.0), |(sum, count), height| (sum + height, count + 1.0));
        sum / count
    };
    let mut half: Vec<f32> = (0..half_width * rows.div_ceil(2)).map(mean).collect();
    fill(&mut half, half_width);

    let places = || holes.iter().map(|&at| (at as usize % width, at as usize / width));
    for (x, y) in places() {
        // The nearest pixel of the copy and the next nearest, weighted 3 to 1.
        let nearest =
            |at: usize, count: usize| [at / 2, ((at / 2 + at % 2 * 2).max(1) - 1).min(count.div_ceil(2) - 1)];
        let blend = |[near, far]: [f32; 2]| near + 0.25 * (far - near);
        let in_row = |row: usize| blend(nearest(x, width).map(|column| half[row * half_width + column]));
        heights[y * width + x] = blend(nearest(y, rows).map(in_row));
    }
    for _ in 0..(WORK / holes.len()).clamp(*SWEEPS.start(), *SWEEPS.end()) {
        for (x, y) in places() {
            let across = heights[y * width + x.max(1) - 1] + heights[y * width + (x + 1).min(width - 1)];
            let along = heights[(y.max(1) - 1) * width + x] + heights[(y + 1).min(rows - 1) * width + x];
            heights[y * width + x] = (across + along) / 4.0;
        }
    }
}
