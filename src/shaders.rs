//! The compiled shaders, with the structs and constants that they declare. `build.rs` writes the rest.

// Everything is generated, whether the CPU needs it or not.
#![allow(dead_code, clippy::approx_constant, clippy::excessive_precision)]

pub struct Shader {
    pub name: &'static str,
    pub spirv: &'static [u8],
    /// A compute shader's local size.
    pub workgroup: [u32; 3],
}

include!(concat!(env!("OUT_DIR"), "/shaders.rs"));
