//! Joins the parts of a line end to end. Map data lists them in any order, and each may run either way.

use anyhow::{Result, bail, ensure};
use glam::{DVec3, Vec3Swizzles};

use crate::world::scene::Place;

/// Metres between two ends that count as one point.
const TOUCHING: f64 = 1.0;
/// Across a gap narrower than this, keeping both ends would put a kink in the line.
const KINK: f64 = 5.0;
/// The widest gap that is bridged: about a road junction.
const MAX_GAP: f64 = 30.0;
/// Joining them takes quadratic time.
const MAX_PARTS: usize = 10_000;

type Part = Vec<DVec3>;

/// The line runs the way that its first part does.
pub fn join(mut parts: Vec<Part>, place: &Place) -> Result<Part> {
    // Clipping and snapping leave parts with no length.
    parts.retain(|part| part.len() >= 2);
    ensure!(!parts.is_empty(), "a line needs two points");
    ensure!(parts.len() <= MAX_PARTS, "its line has more than {MAX_PARTS} parts");
    let mut line = parts.remove(0);
    loop {
        // Extend the end, reverse the line to extend its start, and reverse it back.
        for _ in 0..2 {
            while let Some(next) = parts.iter().position(|part| touches(end(&line), part)) {
                append(&mut line, parts.remove(next));
            }
            line.reverse();
        }
        let ends = [end(&line), line[0]];
        let gaps = parts
            .iter()
            .enumerate()
            .flat_map(|(index, part)| [0, 1].map(|side| (gap(ends[side], part), index, side)));
        let Some((metres, next, side)) = gaps.min_by(|a, b| a.0.total_cmp(&b.0)) else { return Ok(line) };
        let inner = line[1..line.len() - 1].iter();
        let fork = inner.copied().find(|&point| touches(point, &parts[next]));
        if let Some(fork) = fork.filter(|_| metres > KINK) {
            bail!("its line branches at {}; keep one branch", place.degrees_at(fork.xz()));
        }
        ensure!(
            metres <= MAX_GAP,
            "{} of its line's parts do not join the rest: there is a gap of {metres:.0} m at {}, and the limit is {MAX_GAP} m",
            parts.len(),
            place.degrees_at(ends[side].xz())
        );
        if side == 0 {
            append(&mut line, parts.remove(next));
        } else {
            line.reverse();
            append(&mut line, parts.remove(next));
            line.reverse();
        }
    }
}

fn end(part: &[DVec3]) -> DVec3 {
    part[part.len() - 1]
}

fn touches(point: DVec3, part: &[DVec3]) -> bool {
    point.distance(part[0]).min(point.distance(end(part))) <= TOUCHING
}

/// On the map, because parts from different surveys disagree on altitudes.
fn gap(point: DVec3, part: &[DVec3]) -> f64 {
    point.xz().distance(part[0].xz()).min(point.xz().distance(end(part).xz()))
}

fn append(line: &mut Part, mut part: Part) {
    let from = end(line);
    let away = |point: DVec3| from.xz().distance(point.xz());
    if from.distance(part[0]) > TOUCHING && away(end(&part)) < away(part[0]) {
        part.reverse();
    }
    let overlaps = (part[0] - from).dot(part[1] - part[0]) < 0.0;
    line.extend(&part[usize::from(away(part[0]) <= KINK || overlaps)..]);
}
