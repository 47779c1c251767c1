//! Joins a glTF mesh's primitives into one list of vertices, with a part for each material.

use anyhow::{Context, Result, ensure};
use glam::{Vec2, Vec3};

use super::accessor::Accessor;
use super::asset::Asset;
use super::deformers::{Deformation, Deformers, flat_normal};
use super::materials::{Materials, Used};
use super::primitive::OpenPrimitive;
use super::tangents;
use super::textures::UvMapping;
use crate::geometry::weld::{Welder, packed_color};
use crate::geometry::{Extras, Importer, Mesh, Submesh, Tangent, Vertex};

#[derive(Default)]
struct Joined {
    vertices: Vec<Vertex>,
    indices: Vec<u32>,
    extras: Extras,
}

/// `None` if it has no triangles.
pub fn read(
    importer: &mut Importer,
    asset: &Asset,
    mesh: usize,
    deformation: Deformation,
    materials: &mut Materials,
) -> Result<Option<Mesh>> {
    let mut primitives: Vec<_> = asset.document.meshes[mesh].primitives.iter().enumerate().collect();
    primitives.sort_by_key(|(_, primitive)| primitive.material);

    let (mut joined, mut parts) = (Joined::default(), Vec::<Submesh>::new());
    for (nth, written) in primitives {
        let mut append = || -> Result<()> {
            let Some((primitive, triangles)) = OpenPrimitive::open(asset, written)? else {
                importer.warn(asset.path, "ignoring points, lines and other primitives without triangles");
                return Ok(());
            };
            let used = materials.get(importer, written.material)?;
            let attributes = Attributes::open(&primitive, used, deformation, &mut |warning| {
                importer.warn(asset.path, format_args!("meshes[{mesh}] {warning}"));
            })?;
            let start = joined.indices.len() as u32;
            attributes.append(&triangles, &mut joined)?;
            let end = joined.indices.len() as u32;
            match parts.last_mut() {
                Some(last) if last.material == used.index => last.indices.end = end,
                _ => parts.push(Submesh { indices: start..end, material: used.index }),
            }
            Ok(())
        };
        append().with_context(|| format!("meshes[{mesh}].primitives[{nth}]"))?;
    }
    joined.pad(false, 0);
    let extras =
        Extras { joint_count: deformation.joints, target_count: deformation.targets, ..joined.extras };
    Ok(Mesh::new(joined.vertices, joined.indices, parts).map(|mesh| Mesh { extras, ..mesh }))
}

impl Joined {
    /// Gives all vertices so far the tangents and the sets that any primitive has, or that the next one brings.
    fn pad(&mut self, has_tangents: bool, uv_sets: usize) {
        let (count, extras) = (self.vertices.len(), &mut self.extras);
        if has_tangents || !extras.tangents.is_empty() {
            extras.tangents.resize(count, Tangent::default());
        }
        extras.uv_sets.resize(uv_sets.max(extras.uv_sets.len()), Vec::new());
        extras.uv_sets.iter_mut().for_each(|set| set.resize(count, Vec2::ZERO));
    }
}

struct Attributes<'a> {
    positions: Accessor<'a>,
    normals: Option<Accessor<'a>>,
    /// Only if there is a normal map, which takes the coordinates `normal_map_set`.
    tangents: Option<Accessor<'a>>,
    normal_map_set: Option<usize>,
    /// Never empty.
    uv_sets: Vec<(Option<Accessor<'a>>, UvMapping)>,
    colors: Option<Accessor<'a>>,
    deformers: Deformers<'a>,
    is_morphed: bool,
}

impl<'a> Attributes<'a> {
    fn open(
        primitive: &'a OpenPrimitive,
        used: &Used,
        deformation: Deformation,
        warn: &mut dyn FnMut(&str),
    ) -> Result<Self> {
        let uvs = |set: u32| primitive.attribute(&format!("TEXCOORD_{set}"), 2..=2);
        let mut uv_sets = Vec::new();
        for &mapping in &used.mappings {
            let own = uvs(mapping.set)?;
            if own.is_none() {
                warn(&format!("has textures but no TEXCOORD_{}", mapping.set));
            }
            uv_sets.push((if own.is_some() { own } else { uvs(0)? }, mapping));
        }
        // A scene may give it a texture.
        if uv_sets.is_empty() {
            uv_sets.push((uvs(0)?, UvMapping::default()));
        }
        let deformers = Deformers::open(primitive, deformation)?;
        if deformers.has_other_targets {
            warn("morphs colours or texture coordinates, which is ignored");
        }
        let normals = primitive.attribute("NORMAL", 3..=3)?;
        let normal_map_set = used.normal_map_set.filter(|_| normals.is_some());
        Ok(Self {
            positions: primitive.positions()?,
            // Tangents can be done without, so broken ones are no reason to refuse the file.
            tangents: normal_map_set.and_then(|_| primitive.attribute("TANGENT", 4..=4).ok()?),
            colors: primitive.attribute("COLOR_0", 3..=4)?,
            is_morphed: deformation.targets > 0,
            normals,
            normal_map_set,
            uv_sets,
            deformers,
        })
    }

    /// Takes only the vertices that `triangles` use, since primitives often share one long list.
    fn append(&self, triangles: &[[u32; 3]], joined: &mut Joined) -> Result<()> {
        let tangents = self.corner_tangents(triangles)?;
        joined.pad(!tangents.is_empty(), self.uv_sets.len() - 1);
        let Joined { vertices, indices, extras } = joined;

        let elements = triangles.as_flattened().iter().map(|&element| element as usize);
        let (lowest, highest) = (elements.clone().min().unwrap_or(0), elements.clone().max().unwrap_or(0));
        let mut welder = Welder::new(vertices, highest - lowest + 1);
        indices.reserve(3 * triangles.len());
        for (corner, element) in elements.enumerate() {
            let (point, triangle, tangent) = (element - lowest, &triangles[corner / 3], tangents.get(corner));
            let suits =
                |index: u32| tangent.is_none_or(|tangent| extras.tangents[index as usize] == *tangent);
            // With normals given, an element makes the same vertex in every triangle.
            if let Some(known) =
                welder.at(point).next().filter(|&index| self.normals.is_some() && suits(index))
            {
                indices.push(known);
                continue;
            }
            let vertex = self.vertex(element, triangle, 0)?;
            // Facets that lie in one plane now may not once they are morphed.
            let facet =
                (self.is_morphed && self.normals.is_none()).then(|| self.corners(triangle)).transpose()?;
            if let Some(known) = welder.find(point, vertex, suits).filter(|_| facet.is_none()) {
                indices.push(known);
                continue;
            }
            indices.push(welder.push(point, vertex));
            extras.tangents.extend(tangent);
            for set in 1..self.uv_sets.len() {
                extras.uv_sets[set - 1].push(self.uv(element, set)?);
            }
            let facet = facet.map(|corners| (triangle.map(|element| element as usize), corners));
            self.deformers.append(element, facet, extras)?;
        }
        Ok(())
    }

    /// Empty if there are none.
    fn corner_tangents(&self, triangles: &[[u32; 3]]) -> Result<Vec<Tangent>> {
        let corners =
            triangles.iter().flat_map(|triangle| triangle.map(|element| (element as usize, triangle)));
        if let Some(given) = &self.tangents {
            let tangents = corners.map(|(element, _)| given.get(element).unwrap_or_default().as_vec4());
            return Ok(tangents.map(|tangent| Tangent::new(tangent.truncate(), tangent.w)).collect());
        }
        let wanted = self.normal_map_set.filter(|&set| self.uv_sets[set].0.is_some());
        let Some(set) = wanted.filter(|_| triangles.len() <= tangents::MAX_TRIANGLES) else {
            return Ok(Vec::new());
        };
        let corners = corners.map(|(element, triangle)| self.vertex(element, triangle, set));
        Ok(tangents::mikktspace(&corners.collect::<Result<Vec<_>>>()?))
    }

    fn vertex(&self, element: usize, triangle: &[u32; 3], uv_set: usize) -> Result<Vertex> {
        let get = |list: &Option<Accessor>| list.as_ref().map(|list| list.get(element)).transpose();
        let normal = match get(&self.normals)?.and_then(|normal| normal.truncate().try_normalize()) {
            Some(normal) => normal.as_vec3(),
            None => flat_normal(self.corners(triangle)?),
        };
        Ok(Vertex {
            position: self.positions.vec3(element)?,
            // Adding zero turns -0 into +0, so that equal normals have equal bits.
            normal: normal + 0.0,
            uv: self.uv(element, uv_set)?,
            color: get(&self.colors)?.map_or(Vertex::WHITE, |color| packed_color(color.as_vec4())),
        })
    }

    /// With its map's transform applied, so that no shader needs to.
    fn uv(&self, element: usize, set: usize) -> Result<Vec2> {
        let (uvs, mapping) = &self.uv_sets[set];
        let uv = uvs.as_ref().map_or(Ok(Vec3::ZERO), |uvs| uvs.vec3(element))?.truncate();
        let uv = mapping.transform.transform_point2(uv);
        ensure!(uv.is_finite(), "its texture transform is out of range");
        Ok(uv)
    }

    fn corners(&self, triangle: &[u32; 3]) -> Result<[Vec3; 3]> {
        let [a, b, c] = triangle.map(|element| self.positions.vec3(element as usize));
        Ok([a?, b?, c?])
    }
}
