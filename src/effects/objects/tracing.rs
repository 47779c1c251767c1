//! A coarse copy of the static objects for other effects to trace rays through: a BVH of instances, each of which
//! points to its mesh's BVH. `shaders/objects/output.glsl` has the layout.

use std::collections::HashMap;
use std::rc::Rc;

use glam::{UVec4, Vec2, Vec3, Vec4};

use crate::frame::{Frame, Output, Setup};
use crate::geometry::{Aabb, Alpha, Bounds, BvhNode, Lod, Material, Mesh, Vertex, Wrap, build_bvh};
use crate::gpu::{Buffer, Result};
use crate::shaders::objects::{BVH_COUNT_BITS, BVH_NODE_WORDS, BVH_TRIANGLE_WORDS};
use crate::shaders::{Affine, slots};
use crate::world::{Piece, World};

pub static BVH: Output = Output::storage(slots::OBJECT_BVH);

/// How far the copy may stray from a mesh, unless that would take too many triangles.
const TOLERANCE_METRES: f64 = 0.04;
const MAX_TRIANGLES: usize = 500_000;
/// Beyond this many, only the largest are kept.
const MAX_INSTANCES: usize = 65_536;
const LEAF_TRIANGLES: usize = 3;
/// Anything smaller hides no light worth the rays.
const LEAST_RADIUS_METRES: f64 = 0.15;

pub struct Tracing {
    buffer: Rc<Buffer>,
    header: UVec4,
}

impl Tracing {
    pub fn new(setup: &Setup) -> Result<Self> {
        let words = flatten(setup.world);
        Ok(Self { buffer: setup.output_upload(&BVH, &words)?, header: words[0] })
    }

    /// While the objects were off, an empty tree's header stood in place of this one.
    pub fn record(&self, frame: &mut Frame) {
        if frame.age == 0 {
            frame.transfer("move").update(&self.buffer, &[self.header]);
        }
    }
}

fn flatten(world: &World) -> Vec<UVec4> {
    let pieces = occluders(world);
    let origin =
        pieces.iter().map(|(bounds, _)| *bounds).reduce(Bounds::union).map(|all| all.center().round());
    let origin = origin.unwrap_or_default();
    let relative =
        |bounds: Bounds| Aabb { min: (bounds.min - origin).as_vec3(), max: (bounds.max - origin).as_vec3() };
    let levels = levels_of(world, &pieces);
    let kept = pieces.into_iter().filter(|(_, piece)| levels.contains_key(&(piece.look, piece.mesh)));
    let mut instances: Vec<_> = kept.map(|(bounds, piece)| (relative(bounds), piece)).collect();
    let nodes = build_bvh(&mut instances, 1);

    let mut words = vec![UVec4::ZERO];
    let first_instance = append_nodes(&mut words, &nodes, 4);
    words[0] = origin.as_ivec3().as_uvec3().extend(first_instance as u32);
    words.resize(first_instance + 4 * instances.len(), UVec4::ZERO);
    let mut trees = HashMap::new();
    for (nth, (_, piece)) in instances.iter().enumerate() {
        let key = (piece.look, piece.mesh);
        let tree = *trees.entry(key).or_insert_with(|| {
            append_mesh(&mut words, world.mesh_of(piece), levels[&key], &world.looks[piece.look].materials)
        });
        let mut placed = piece.transform;
        placed.translation -= origin;
        let [x, y, z] = Affine::from(placed.inverse()).rows.map(bytemuck::cast);
        words[first_instance + 4 * nth..][..4].copy_from_slice(&[x, y, z, tree]);
    }
    words
}

/// The largest first.
fn occluders(world: &World) -> Vec<(Bounds, Piece)> {
    let is_fixed = |index: &usize| {
        let actor = &world.actors[*index];
        let shape = actor.look.and_then(|look| world.assets[world.looks[look].asset].shape.as_ref());
        !world.is_dynamic(actor) && shape.is_none_or(|shape| shape.facing().is_none())
    };
    let pieces = (0..world.actors.len())
        .filter(is_fixed)
        .flat_map(|index| world.pieces_in_world(&world.actors[index], 0.0));
    let mut pieces: Vec<_> = pieces
        .filter(|piece| piece.animated.is_none() && piece.transform.inverse().is_finite())
        .map(|piece| (world.mesh_of(&piece).bounds.transformed(&piece.transform), piece))
        .filter(|(bounds, _)| bounds.radius() > LEAST_RADIUS_METRES * world.staging.scale)
        .collect();
    pieces.sort_by(|a, b| b.0.radius().total_cmp(&a.0.radius()));
    pieces.truncate(MAX_INSTANCES);
    pieces
}

/// By look and mesh. If even the coarsest levels are too many triangles, the smallest meshes are left out.
fn levels_of<'a>(world: &'a World, pieces: &[(Bounds, Piece)]) -> HashMap<(usize, usize), &'a Lod> {
    const DOUBLINGS: i32 = 8;
    let mut levels = HashMap::new();
    for tolerance in
        (0..DOUBLINGS).map(|doubling| TOLERANCE_METRES * world.staging.scale * 2.0_f64.powi(doubling))
    {
        let mut triangles = 0;
        levels.clear();
        for (_, piece) in pieces {
            let (all, scale) = (&world.mesh_of(piece).levels, piece.transform.x_axis.length());
            let level =
                all.iter().rfind(|level| f64::from(level.error) * scale <= tolerance).unwrap_or(&all[0]);
            if triangles <= MAX_TRIANGLES && !levels.contains_key(&(piece.look, piece.mesh)) {
                triangles += level.parts.iter().map(|part| part.indices.len() / 3).sum::<usize>();
                levels.insert((piece.look, piece.mesh), level);
            }
        }
        if triangles <= MAX_TRIANGLES {
            break;
        }
    }
    levels
}

/// Its leaves point to items of `item_words` each, which must follow. Gives the place of the first.
fn append_nodes(words: &mut Vec<UVec4>, nodes: &[BvhNode], item_words: usize) -> usize {
    let start = words.len();
    let place = |node: usize| start + node * BVH_NODE_WORDS as usize;
    for BvhNode { bounds, next, items } in nodes {
        let leaf = (place(nodes.len()) + items.start * item_words) << BVH_COUNT_BITS | items.len();
        words.extend([with_word(bounds.min, place(*next) as u32), with_word(bounds.max, leaf as u32)]);
    }
    place(nodes.len())
}

/// Gives its first node and the end of its nodes.
fn append_mesh(words: &mut Vec<UVec4>, mesh: &Mesh, level: &Lod, materials: &[Material]) -> UVec4 {
    let (mut triangles, mut random) = (Vec::new(), fastrand::Rng::with_seed(1));
    for part in &level.parts {
        let material = &materials[part.material];
        if material.is_blended() && !material.is_partly_solid {
            continue;
        }
        for triangle in
            mesh.indices[part.indices.start as usize..part.indices.end as usize].as_chunks::<3>().0
        {
            let corners = triangle.map(|index| mesh.vertices[index as usize]);
            let (color, positions) = (mean_color(material, corners), corners.map(|corner| corner.position));
            // Leaves that are cut out of cards become as many whole cards as they would fill.
            if material.alpha == Alpha::Opaque || random.f32() < color.w {
                triangles.push((Aabb::around(positions), (positions, color.truncate())));
            }
        }
    }
    let start = words.len();
    let end = append_nodes(words, &build_bvh(&mut triangles, LEAF_TRIANGLES), BVH_TRIANGLE_WORDS as usize);
    for (_, ([a, b, c], albedo)) in triangles {
        let packed = albedo
            .min(Vec3::ONE)
            .extend(0.0)
            .to_array()
            .map(|channel| (255.0 * channel.sqrt()).round() as u8);
        words.extend([with_word(a, u32::from_le_bytes(packed)), with_word(b - a, 0), with_word(c - a, 0)]);
    }
    UVec4::new(start as u32, end as u32, 0, 0)
}

fn with_word(vector: Vec3, word: u32) -> UVec4 {
    bytemuck::cast::<_, glam::UVec3>(vector).extend(word)
}

/// Linear, with opacity, from a few places on the triangle.
fn mean_color(material: &Material, corners: [Vertex; 3]) -> Vec4 {
    const PLACES: [[f32; 3]; 4] =
        [[0.36, 0.33, 0.31], [0.67, 0.14, 0.19], [0.17, 0.69, 0.14], [0.13, 0.21, 0.66]];
    // A square is near enough to the sRGB curve.
    let linear = |bytes: [u8; 4]| {
        let color = Vec4::from(bytes.map(f32::from)) / 255.0;
        color * color.with_w(1.0)
    };
    let texel = |weights: [f32; 3]| {
        let Some(map) = &material.color_map else { return Vec4::ONE };
        let uv = corners.iter().zip(weights).map(|(corner, weight)| corner.uv * weight).sum::<Vec2>()
            * material.repeat;
        let uv = if map.wrap[0] == Wrap::Clamp { uv.clamp(Vec2::ZERO, Vec2::ONE) } else { uv.fract_gl() };
        let size = glam::UVec2::from(map.texture.pixels.dimensions());
        linear(map.texture.pixels[(uv * size.as_vec2()).as_uvec2().min(size - 1).into()].0)
    };
    let tint = corners.iter().map(|corner| linear(corner.color)).sum::<Vec4>() / 3.0;
    material.color * tint * PLACES.map(texel).iter().sum::<Vec4>() / PLACES.len() as f32
}
