//! A bounding volume hierarchy (BVH) over boxes, by the binned surface area heuristic: Wald, "On fast Construction of
//! SAH-based Bounding Volume Hierarchies", 2007. Its nodes are in depth-first order, each with a link past its own
//! subtree, so that a shader can walk it without a stack.

use std::ops::Range;

use glam::Vec3;

const BINS: usize = 8;
/// Below this depth, items are halved by count, which bounds the recursion.
const DEEPEST_BY_AREA: u32 = 48;

#[derive(Clone, Copy)]
pub struct Aabb {
    pub min: Vec3,
    pub max: Vec3,
}

pub struct BvhNode {
    pub bounds: Aabb,
    /// The first node that is not below this one.
    pub next: usize,
    /// Empty unless it is a leaf.
    pub items: Range<usize>,
}

impl Aabb {
    const EMPTY: Self = Self { min: Vec3::MAX, max: Vec3::MIN };

    pub fn around(points: impl IntoIterator<Item = Vec3>) -> Self {
        points.into_iter().fold(Self::EMPTY, |all, point| all.union(Self { min: point, max: point }))
    }

    fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn center(self) -> Vec3 {
        self.min.midpoint(self.max)
    }

    fn half_area(self) -> f32 {
        let size = (self.max - self.min).max(Vec3::ZERO);
        size.x * size.y + size.y * size.z + size.z * size.x
    }
}

/// Reorders `items` so that each leaf's are consecutive. A leaf has at most `leaf_size`.
pub fn build_bvh<T>(items: &mut [(Aabb, T)], leaf_size: usize) -> Vec<BvhNode> {
    let mut nodes = Vec::new();
    if !items.is_empty() {
        add_subtree(items, 0, (leaf_size, 0), &mut nodes);
    }
    nodes
}

fn add_subtree<T>(
    items: &mut [(Aabb, T)],
    first: usize,
    (leaf_size, depth): (usize, u32),
    nodes: &mut Vec<BvhNode>,
) {
    let (index, bounds) = (nodes.len(), items.iter().fold(Aabb::EMPTY, |all, item| all.union(item.0)));
    let is_leaf = items.len() <= leaf_size;
    nodes.push(BvhNode { bounds, next: 0, items: first..first + if is_leaf { items.len() } else { 0 } });
    if !is_leaf {
        let cut = partition(items).filter(|_| depth < DEEPEST_BY_AREA).unwrap_or(items.len() / 2);
        let (low, high) = items.split_at_mut(cut);
        add_subtree(low, first, (leaf_size, depth + 1), nodes);
        add_subtree(high, first + cut, (leaf_size, depth + 1), nodes);
    }
    nodes[index].next = nodes.len();
}

/// Moves the items on one side of the cheapest plane to the front, and counts them. `None` if no plane parts them.
fn partition<T>(items: &mut [(Aabb, T)]) -> Option<usize> {
    let centers = Aabb::around(items.iter().map(|item| item.0.center()));
    let scale = BINS as f32 / (centers.max - centers.min).max(Vec3::splat(1e-30));
    let bin_of =
        |bounds: Aabb, axis: usize| (((bounds.center() - centers.min) * scale)[axis] as usize).min(BINS - 1);
    let mut bins = [[(Aabb::EMPTY, 0_usize); BINS]; 3];
    for (&(bounds, _), axis) in items.iter().flat_map(|item| [0, 1, 2].map(|axis| (item, axis))) {
        let (around, count) = &mut bins[axis][bin_of(bounds, axis)];
        (*around, *count) = (around.union(bounds), *count + 1);
    }
    let cost = |side: &[(Aabb, usize)]| {
        let (around, count) =
            side.iter().fold((Aabb::EMPTY, 0), |all, bin| (all.0.union(bin.0), all.1 + bin.1));
        (count > 0).then(|| around.half_area() * count as f32)
    };
    let planes = (0..3).flat_map(|axis| (1..BINS).map(move |plane| (axis, plane)));
    let costs = planes.filter_map(|(axis, plane)| {
        Some((cost(&bins[axis][..plane])? + cost(&bins[axis][plane..])?, axis, plane))
    });
    let (_, axis, plane) = costs.min_by(|a, b| a.0.total_cmp(&b.0))?;

    let mut cut = 0;
    for index in 0..items.len() {
        if bin_of(items[index].0, axis) < plane {
            items.swap(index, cut);
            cut += 1;
        }
    }
    Some(cut)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_walk_finds_every_box_around_a_point_and_opens_few_nodes() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut point = || Vec3::new(random.f32(), random.f32(), random.f32()) * 100.0;
        let mut items: Vec<_> =
            (0..5000).map(|_| point()).map(|at| (Aabb { min: at, max: at + 4.0 }, ())).collect();
        items.extend([items[0]; 40]);
        let nodes = build_bvh(&mut items, 2);
        for at in (0..100).map(|_| point()) {
            let holds = |bounds: Aabb| at.clamp(bounds.min, bounds.max) == at;
            let (mut index, mut opened, mut found) = (0, 0, 0);
            while let Some(node) = nodes.get(index) {
                found += items[node.items.clone()].iter().filter(|item| holds(item.0)).count();
                (index, opened) = (if holds(node.bounds) { index + 1 } else { node.next }, opened + 1);
            }
            assert_eq!(found, items.iter().filter(|item| holds(item.0)).count());
            assert!(opened < 150, "{opened}");
        }
    }
}
