//! What a scene or a model holds, as text.

use glam::DVec3;

use super::table::Align::{Left, Right};
use super::table::table;
use crate::world::inventory::Inventory;

/// The JSON has the rest.
const MOST_ROWS: usize = 200;

pub fn text(found: &Inventory) -> String {
    let models = found.models.iter().map(|model| {
        let [vertices, triangles, meshes, nodes, instances] =
            [model.vertices, model.triangles, model.meshes, model.nodes, model.instances]
                .map(|count| count.to_string());
        [model.name.clone(), vertices, triangles, meshes, nodes, instances]
    });
    let animated = found.models.iter().filter(|model| !model.animations.is_empty());
    let animations: Vec<_> = animated
        .map(|model| {
            [model.name.clone(), model.animations.join(", "), model.playing.clone().unwrap_or_default()]
        })
        .collect();
    let materials = found.materials.iter().map(|material| {
        let maps = [
            &material.texture,
            &material.normal_map,
            &material.roughness_map,
            &material.emissive_map,
            &material.occlusion_map,
            &material.transmission_map,
        ];
        let maps: Vec<_> = maps.into_iter().flatten().map(String::as_str).collect();
        [
            material.name.clone(),
            material.color.map(|channel| format!("{channel:.2}")).join(" "),
            maps.join(", "),
        ]
    });
    let objects = found.objects.iter().map(|object| {
        let (model, parent) =
            (object.model.clone().unwrap_or_default(), object.parent.clone().unwrap_or_default());
        [object.id.clone(), point(object.position), object.instances.to_string(), model, parent]
    });
    let bounds =
        found.bounds.as_ref().map(|bounds| format!(", from {} to {}", point(bounds.min), point(bounds.max)));
    let Inventory { scene, triangles, area, lights, time, .. } = found;
    let parts = [
        format!("{scene}: {triangles} triangles, {area:.3} m² of surface{}\n", bounds.unwrap_or_default()),
        section(
            ["model", "vertices", "triangles", "meshes", "nodes", "instances"],
            [Left, Right, Right, Right, Right, Right],
            models,
        ),
        section(["model", "animations", "playing"], [Left; 3], animations.into_iter()),
        section(["material", "colour and opacity", "maps"], [Left; 3], materials),
        section(
            ["object", &format!("position at {time} s"), "instances", "model", "parent"],
            [Left, Right, Right, Left, Left],
            objects,
        ),
        format!(
            "Lights: {lights}. Cameras: {}. Warnings: {}.\n",
            found.cameras.join(", "),
            found.warnings.len()
        ),
    ];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n")
}

fn section<const N: usize>(
    header: [&str; N],
    alignments: [super::table::Align; N],
    rows: impl ExactSizeIterator<Item = [String; N]>,
) -> String {
    let count = rows.len();
    let shown: Vec<_> = [header.map(String::from)].into_iter().chain(rows.take(MOST_ROWS)).collect();
    match count {
        0 => String::new(),
        1..=MOST_ROWS => table(alignments, &shown),
        _ => table(alignments, &shown) + &format!("and {} more, which --json lists\n", count - MOST_ROWS),
    }
}

fn point(point: DVec3) -> String {
    point.to_array().map(|metres| format!("{:.2}", metres + 0.0)).join(", ")
}
