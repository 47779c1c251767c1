//! Textured models from OBJ and MTL files.
//!
//! `tobj` does the parsing, but it misreads or panics on much that exporters write, and its errors have no
//! line. So `obj` and `mtl` check each statement first and hand it only a form that it reads correctly.

mod importer;
mod model;
mod mtl;
mod normals;
mod obj;
mod polygons;
mod source;
mod statement;
#[cfg(test)]
mod tests;
mod triangulate;

pub use importer::Importer;
pub use model::{Bounds, Material, Model, Part, Texture, Vertex};
pub use source::Source;
