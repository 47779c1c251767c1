//! Writes small glTF files.

use serde_json::{Value, json};

use super::{Files, refusal, try_import};
use crate::geometry::Model;

pub const UNSIGNED_BYTE: u32 = 5121;
pub const FLOAT: u32 = 5126;

#[derive(Clone)]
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
        self.accessor(bytemuck::cast_slice(rows.as_flattened()), FLOAT, &format!("VEC{N}"), rows.len())
    }

    pub fn indices(&mut self, indices: &[u8]) -> usize {
        self.accessor(indices, UNSIGNED_BYTE, "SCALAR", indices.len())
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

    pub fn refusal(&self) -> String {
        refusal(&[("a.glb", &self.binary())])
    }
}
