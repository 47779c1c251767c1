//! Writes small glTF files.

use serde_json::{Value, json};

use super::{Files, folder, refusal, try_import, try_playing};
use crate::geometry::{Model, Playing};
use crate::world::World;

pub const UNSIGNED_BYTE: u32 = 5121;
pub const FLOAT: u32 = 5126;

#[derive(Clone, Debug)]
pub struct GltfFile {
    pub json: Value,
    pub data: Vec<u8>,
}

impl GltfFile {
    /// A 2 × 1 rectangle in the XY plane, with its positions in accessor 0 and its indices in accessor 1.
    pub fn rectangle() -> Self {
        let json = json!({
            "asset": {"version": "2.0"},
            "scenes": [{"nodes": [0]}],
            "nodes": [{"mesh": 0}],
            "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}],
            "accessors": [],
            "bufferViews": [],
        });
        let mut file = Self { json, data: Vec::new() };
        file.floats(&[[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [2.0, 1.0, 0.0], [0.0, 1.0, 0.0]]);
        file.indices(&[0, 1, 2, 0, 2, 3]);
        file
    }

    pub fn view(&mut self, bytes: &[u8]) -> usize {
        let views = self.json["bufferViews"].as_array_mut().unwrap();
        views.push(json!({"buffer": 0, "byteOffset": self.data.len(), "byteLength": bytes.len()}));
        let index = views.len() - 1;
        self.data.extend(bytes);
        self.json["buffers"] = json!([{"byteLength": self.data.len()}]);
        index
    }

    pub fn accessor(&mut self, bytes: &[u8], component: u32, kind: &str, count: usize) -> usize {
        let view = self.view(bytes);
        let accessors = self.json["accessors"].as_array_mut().unwrap();
        accessors.push(json!({"bufferView": view, "componentType": component, "type": kind, "count": count}));
        accessors.len() - 1
    }

    pub fn floats<const N: usize>(&mut self, rows: &[[f32; N]]) -> usize {
        let kind = if N == 1 { "SCALAR".into() } else { format!("VEC{N}") };
        self.accessor(bytemuck::cast_slice(rows.as_flattened()), FLOAT, &kind, rows.len())
    }

    pub fn indices(&mut self, indices: &[u8]) -> usize {
        self.accessor(indices, UNSIGNED_BYTE, "SCALAR", indices.len())
    }

    /// Adds a channel to its one animation.
    pub fn animate<const N: usize>(
        &mut self,
        node: usize,
        path: &str,
        interpolation: &str,
        times: &[f32],
        values: &[[f32; N]],
    ) {
        let (input, output) = (self.floats::<1>(times.as_chunks().0), self.floats(values));
        if self.json["animations"].is_null() {
            self.json["animations"] = json!([{"channels": [], "samplers": []}]);
        }
        let animation = &mut self.json["animations"][0];
        let samplers = animation["samplers"].as_array_mut().unwrap();
        samplers.push(json!({"input": input, "output": output, "interpolation": interpolation}));
        let channel = json!({"sampler": samplers.len() - 1, "target": {"node": node, "path": path}});
        animation["channels"].as_array_mut().unwrap().push(channel);
    }

    pub fn primitive(&mut self) -> &mut Value {
        &mut self.json["meshes"][0]["primitives"][0]
    }

    pub fn binary(&self) -> Vec<u8> {
        let length = |bytes: usize| (bytes as u32).to_le_bytes();
        let text = self.json.to_string().into_bytes();
        let body = [&length(text.len())[..], b"JSON", &text, &length(self.data.len()), b"BIN\0", &self.data]
            .concat();
        [b"glTF\x02\0\0\0", &length(12 + body.len())[..], &body].concat()
    }

    pub fn import(&self, others: Files) -> (Model, String) {
        try_import(&[&[("a.glb", &self.binary()[..])], others].concat()).unwrap()
    }

    pub fn play(&self, playing: &Playing) -> anyhow::Result<(Model, String)> {
        try_playing(&[("a.glb", &self.binary())], playing)
    }

    pub fn alone(&self) -> World {
        World::load(&folder(&[("a.glb", &self.binary())]).path().join("a.glb"), &Default::default()).unwrap()
    }

    /// `more` continues the table of its object, which is called `model`.
    pub fn in_scene(&self, more: &str) -> World {
        let folder = folder(&[("a.glb", &self.binary())]);
        World::of(&format!(
            "[[object]]\nid = 'model'\nmodel = '{}'\n{more}",
            folder.path().join("a.glb").display()
        ))
        .unwrap()
    }

    pub fn refusal(&self) -> String {
        refusal(&[("a.glb", &self.binary())])
    }
}
