//! Finds what a model is about, for the default camera: not the ground that it stands on, nor a distant backdrop.

use glam::{DVec3, Vec3Swizzles};

use super::World;
use super::pieces::Surveyor;
use crate::geometry::Bounds;

/// With more triangles than this, whole meshes are judged instead.
const MOST_TRIANGLES: usize = 1_000_000;
/// As shares of their width: the height of what counts as level, of a sheet, and of the thickest slab of ground.
const LEVEL: f64 = 0.02;
const SHEET: f64 = 1e-4;
const SLAB: f64 = 0.05;
/// The share of all that is seen from above that the ground covers.
const GROUND_COVER: f64 = 0.5;
/// A slab with no more triangles than a box, and the soles of what stands on it, is never the subject.
const PLAIN_TRIANGLES: usize = 24;
/// The subject has at least this share of the triangles, and there is nothing else within so many of its radii.
const CORE_SHARE: f64 = 0.5;
const CLEARANCE: f64 = 2.0;
/// What is left out must make the whole at least this many times as wide as the subject.
const LEAST_GAIN: f64 = 3.0;

/// A triangle or a mesh.
#[derive(Clone, Copy)]
struct Part {
    bounds: Bounds,
    triangles: usize,
}

impl World {
    /// `whole` is the box around all objects, which is the answer for most.
    pub(super) fn subject(&self, whole: Bounds) -> Bounds {
        let mut parts = self.parts();
        if let Some(level) = ground_level(&parts, whole) {
            parts.retain(|part| part.bounds.max.y > level);
        }
        let subject = core(&parts).or(around(&parts));
        subject
            .filter(|subject| subject.radius() > 0.0 && LEAST_GAIN * subject.radius() < whole.radius())
            .unwrap_or(whole)
    }

    fn parts(&self) -> Vec<Part> {
        let total: usize = self.pieces_at(0.0).map(|piece| self.mesh_of(&piece).triangles().len()).sum();
        let (mut parts, mut surveyor) = (Vec::new(), Surveyor::new(self, None));
        for piece in self.pieces_at(0.0) {
            let mesh = self.mesh_of(&piece);
            if total > MOST_TRIANGLES || piece.animated.is_some() {
                parts.extend(
                    surveyor.bounds(&piece).map(|bounds| Part { bounds, triangles: mesh.triangles().len() }),
                );
                continue;
            }
            let corner =
                |index: u32| piece.transform.transform_point3(mesh.vertices[index as usize].position.into());
            let boxes = mesh.triangles().iter().filter_map(|triangle| Bounds::around(triangle.map(corner)));
            parts.extend(boxes.map(|bounds| Part { bounds, triangles: 1 }));
        }
        parts
    }
}

/// A height just above a wide, level floor that has nothing much below it.
fn ground_level(parts: &[Part], whole: Bounds) -> Option<f64> {
    let is_level = |part: &&Part| part.bounds.size().y <= LEVEL * part.bounds.size().xz().min_element();
    let mut level: Vec<_> = parts.iter().filter(is_level).map(|part| part.bounds).collect();
    level.sort_unstable_by(|a, b| b.max.y.total_cmp(&a.max.y));
    let footprint = |bounds: &Bounds| bounds.size().xz().element_product();
    let mut floors = level.chunk_by(|a, b| a.max.y - b.max.y <= SHEET * whole.size().y);
    let floor =
        floors.find(|floor| floor.iter().map(footprint).sum::<f64>() >= GROUND_COVER * footprint(&whole))?;

    let top = floor[0].max.y + LEVEL * (whole.max.y - floor[0].max.y);
    let thickness = (floor[0].max.y - whole.min.y) / whole.size().xz().min_element();
    let below = triangles(parts.iter().filter(|part| part.bounds.max.y <= top));
    let is_plain = below <= PLAIN_TRIANGLES || 2 * below < triangles(parts.iter());
    (thickness <= SHEET || (thickness <= SLAB && is_plain)).then_some(top)
}

/// Most of the triangles, if they stand well clear of all others, such as a sky dome or a stray scrap.
fn core(parts: &[Part]) -> Option<Bounds> {
    let middle = DVec3::from([0, 1, 2].map(|axis| median(parts, |part| part.bounds.center()[axis])));
    let nearest = |part: &Part| middle.distance(middle.clamp(part.bounds.min, part.bounds.max));
    let mut outwards: Vec<_> = parts.iter().map(|part| (nearest(part), part)).collect();
    outwards.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));

    let (total, mut count, mut inner) = (triangles(parts.iter()), 0, None::<Bounds>);
    for (distance, part) in outwards {
        let is_clear =
            |inner: &Bounds| distance > middle.distance(inner.center()) + (1.0 + CLEARANCE) * inner.radius();
        if count as f64 > CORE_SHARE * total as f64 && inner.as_ref().is_some_and(is_clear) {
            // Others of its own kind belong to the subject.
            let rest = total - count;
            return inner.filter(|_| 4 * rest < count || encloses(around(parts), middle, distance));
        }
        inner = Some(inner.map_or(part.bounds, |inner| inner.union(part.bounds)));
        count += part.triangles;
    }
    None
}

/// Whether the whole reaches about that far from `middle` to each side and above, as a dome does.
fn encloses(whole: Option<Bounds>, middle: DVec3, distance: f64) -> bool {
    whole.is_some_and(|whole| {
        (whole.max - middle).min_element().min((middle - whole.min).xz().min_element()) > distance / 2.0
    })
}

/// Weighted by triangles.
fn median(parts: &[Part], value: impl Fn(&Part) -> f64) -> f64 {
    let mut values: Vec<_> = parts.iter().map(|part| (value(part), part.triangles)).collect();
    values.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut remaining = triangles(parts.iter()) as i64 / 2;
    let found = values.into_iter().find(|(_, triangles)| {
        remaining -= *triangles as i64;
        remaining < 0
    });
    found.map_or(0.0, |(value, _)| value)
}

fn triangles<'a>(parts: impl Iterator<Item = &'a Part>) -> usize {
    parts.map(|part| part.triangles).sum()
}

fn around(parts: &[Part]) -> Option<Bounds> {
    parts.iter().map(|part| part.bounds).reduce(Bounds::union)
}
