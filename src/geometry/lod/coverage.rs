//! Finds what a simplification would make vanish.
//!
//! An edge collapse is charged for how far the surface moves, and a wire collapses to nothing within its own
//! thickness. So does a mast of small pieces, one piece at a time. Here the distance is measured the other way, from
//! what there was to what remains: a part may go only where a broad surface stands close enough to take its place.

use glam::Vec3;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::groups::islands_of;
use super::split::Chunk;

/// An island (connected component) that keeps less of its outline from some side has gone, or is a ribbon where there
/// was a rod.
const LEAST_OUTLINE: f32 = 0.7;
/// A side from which it shows less than this share of its largest outline does not count: a rod's end, a plate's edge.
const LEAST_TELLING_OUTLINE: f32 = 0.25;
/// An island with this many vertices on a chunk's border is a patch of a larger surface, and has no outline of its own.
const PATCH_BORDER: u32 = 32;
/// The sides: a cube's faces and edges.
const SIDES: [Vec3; 9] = {
    const HALF: f32 = std::f32::consts::FRAC_1_SQRT_2;
    [
        Vec3::X,
        Vec3::Y,
        Vec3::Z,
        Vec3::new(HALF, HALF, 0.0),
        Vec3::new(HALF, -HALF, 0.0),
        Vec3::new(HALF, 0.0, HALF),
        Vec3::new(HALF, 0.0, -HALF),
        Vec3::new(0.0, HALF, HALF),
        Vec3::new(0.0, HALF, -HALF),
    ]
};
/// In errors: how near a vertex must stay to its own island, or to another one that is as broad as that.
const OWN_REACH: f32 = 3.0;
const OTHER_REACH: f32 = 1.5;
/// As a share of the chunk's size, what rounding may leave between a vertex and the surface that it lies in.
const ROUNDING: f32 = 1e-5;

/// The area of an island's triangles, front and back, projected along each of `SIDES`.
#[derive(Clone, Copy, Default)]
struct Outlines([f32; SIDES.len()]);

impl Outlines {
    fn largest(&self) -> f32 {
        self.0.into_iter().fold(0.0, f32::max)
    }

    fn has_shrunk_to(&self, after: &Self) -> bool {
        let least = LEAST_TELLING_OUTLINE * self.largest();
        self.0.iter().zip(after.0).any(|(&before, after)| before >= least && after < LEAST_OUTLINE * before)
    }
}

pub struct Coverage<'a> {
    chunk: &'a Chunk,
    /// For each vertex, the lowest vertex of its island. The next three lists are indexed by that.
    islands: Vec<u32>,
    outlines: Vec<Outlines>,
    /// Its largest outline over its length.
    breadths: Vec<f32>,
    /// How many of its vertices are locked.
    borders: Vec<u32>,
    rounding: f32,
}

impl<'a> Coverage<'a> {
    /// For one group, which has these triangles at full detail.
    pub fn new(chunk: &'a Chunk, triangles: &[[u32; 3]]) -> Self {
        let islands = islands_of(&chunk.vertices, triangles);
        let mut boxes = vec![(Vec3::MAX, Vec3::MIN); islands.len()];
        for (vertex, &island) in chunk.vertices.iter().zip(&islands) {
            let (min, max) = &mut boxes[island as usize];
            (*min, *max) = (min.min(vertex.position), max.max(vertex.position));
        }
        let farthest = chunk.vertices.iter().map(|vertex| vertex.position.length()).fold(0.0, f32::max);
        let mut borders = vec![0; islands.len()];
        for (&island, &is_locked) in islands.iter().zip(&chunk.is_locked) {
            borders[island as usize] += u32::from(is_locked);
        }
        let (outlines, breadths) = Default::default();
        let mut coverage =
            Self { chunk, islands, outlines, breadths, borders, rounding: ROUNDING * farthest };
        coverage.outlines = coverage.outlines_of(triangles);
        // A closed part has a front and a back.
        let breadth = |(outlines, (min, max)): (&Outlines, &(Vec3, Vec3))| {
            outlines.largest() / (2.0 * min.distance(*max)).max(f32::MIN_POSITIVE)
        };
        coverage.breadths = coverage.outlines.iter().zip(&boxes).map(breadth).collect();
        coverage
    }

    /// The vertices of `before` that must stay, in order, if `after` takes its place with that error.
    /// `is_kept` marks those that stayed for this reason already, which cannot stand in for others.
    pub fn needed(&self, before: &[[u32; 3]], after: &[[u32; 3]], is_kept: &[bool], error: f32) -> Vec<u32> {
        let outlines = self.outlines.iter().zip(self.outlines_of(after));
        let has_shrunk: Vec<_> = outlines.map(|(before, after)| before.has_shrunk_to(&after)).collect();
        let is_damaged = |island: usize| has_shrunk[island] && self.borders[island] < PATCH_BORDER;
        let is_sound = |triangle: &&[u32; 3]| {
            !is_damaged(self.island(triangle[0])) && !triangle.iter().all(|&index| is_kept[index as usize])
        };
        let mut is_settled = vec![false; is_kept.len()];
        for &index in after.iter().filter(is_sound).flatten() {
            is_settled[index as usize] = !is_kept[index as usize];
        }
        let surface = Surface::of(self.chunk, after.iter().filter(is_sound));
        let (own_reach, other_reach) = (OWN_REACH * error + self.rounding, OTHER_REACH * error);

        let (mut is_needed, mut is_island_needed) = (vec![false; is_kept.len()], vec![false; is_kept.len()]);
        for &index in before.as_flattened() {
            let island = self.island(index);
            if std::mem::replace(&mut is_settled[index as usize], true) || is_island_needed[island] {
                continue;
            }
            let is_covered = surface.near(self.chunk.vertices[index as usize].position, own_reach).any(
                |(corner, distance)| {
                    let other = self.island(corner);
                    if other == island {
                        distance <= own_reach
                    } else {
                        distance <= other_reach && self.breadths[other] > other_reach
                    }
                },
            );
            is_needed[index as usize] = !is_covered;
            is_island_needed[island] = !is_covered && is_damaged(island);
        }
        let mut needed = before.as_flattened().to_vec();
        needed.retain(|&index| is_needed[index as usize] || is_island_needed[self.island(index)]);
        needed.sort_unstable();
        needed.dedup();
        needed
    }

    fn island(&self, vertex: u32) -> usize {
        self.islands[vertex as usize] as usize
    }

    fn outlines_of(&self, triangles: &[[u32; 3]]) -> Vec<Outlines> {
        let mut outlines = vec![Outlines::default(); self.islands.len()];
        for triangle in triangles {
            let [a, b, c] = triangle.map(|index| self.chunk.vertices[index as usize].position);
            let area = (b - a).cross(c - a) / 2.0;
            for (outline, side) in outlines[self.island(triangle[0])].0.iter_mut().zip(SIDES) {
                *outline += area.dot(side).abs();
            }
        }
        outlines
    }
}

/// A triangle's box, one of its vertices, and its corners.
type Entry = GeomWithData<Rectangle<[f32; 3]>, (u32, [Vec3; 3])>;

struct Surface(RTree<Entry>);

impl Surface {
    fn of<'a>(chunk: &Chunk, triangles: impl Iterator<Item = &'a [u32; 3]>) -> Self {
        let entries = triangles.map(|triangle| {
            let [a, b, c] = triangle.map(|index| chunk.vertices[index as usize].position);
            let around = Rectangle::from_corners(a.min(b).min(c).to_array(), a.max(b).max(c).to_array());
            GeomWithData::new(around, (triangle[0], [a, b, c]))
        });
        Self(RTree::bulk_load(entries.collect()))
    }

    /// At least those within `reach`, with their distances.
    fn near(&self, point: Vec3, reach: f32) -> impl Iterator<Item = (u32, f32)> {
        let around = AABB::from_corners((point - reach).to_array(), (point + reach).to_array());
        let found = self.0.locate_in_envelope_intersecting(around);
        found.map(move |entry| (entry.data.0, distance_to_triangle(point, entry.data.1)))
    }
}

fn distance_to_triangle(point: Vec3, [a, b, c]: [Vec3; 3]) -> f32 {
    let edges = [(a, b), (b, c), (c, a)];
    let is_over =
        |normal: &Vec3| edges.iter().all(|(from, to)| (to - from).cross(point - from).dot(*normal) >= 0.0);
    if let Some(normal) = (b - a).cross(c - a).try_normalize().filter(is_over) {
        return (point - a).dot(normal).abs();
    }
    let to_edge = |(from, to): (Vec3, Vec3)| {
        let along = (point - from).dot(to - from) / from.distance_squared(to).max(f32::MIN_POSITIVE);
        point.distance(from.lerp(to, along.clamp(0.0, 1.0)))
    };
    edges.map(to_edge).into_iter().fold(f32::MAX, f32::min)
}
