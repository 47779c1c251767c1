//! The compiled shaders, with the structs and constants that they declare. `build.rs` writes the rest.

// Everything is generated, whether the CPU needs it or not.
#![allow(dead_code, clippy::approx_constant, clippy::excessive_precision)]

pub struct Shader {
    pub name: &'static str,
    pub spirv: &'static [u8],
    /// A compute shader's local size.
    pub workgroup: [u32; 3],
}

impl Shader {
    /// A copy, because embedded bytes are not aligned to words.
    pub fn words(&self) -> Vec<u32> {
        self.spirv.chunks_exact(4).map(bytemuck::pod_read_unaligned).collect()
    }
}

include!(concat!(env!("OUT_DIR"), "/shaders.rs"));

#[cfg(test)]
mod tests {
    use std::process::Command;

    use super::*;

    /// Standard output of a tool that must accept the shader.
    fn run(tool: &str, flags: &[&str], shader: &Shader) -> String {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, shader.spirv).unwrap();
        let output = Command::new(tool).arg(file.path()).args(flags).output();
        let output = output.unwrap_or_else(|error| panic!("this test needs {tool}: {error}"));
        assert!(
            output.status.success(),
            "{tool} on {}: {}",
            shader.name,
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8_lossy(&output.stdout).into_owned()
    }

    #[test]
    fn every_shader_is_valid_and_translates_to_metal() {
        assert!(ALL.len() > 50);
        for shader in ALL {
            run("spirv-val", &["--target-env", "vulkan1.1"], shader);
            assert!(run("spirv-cross", &["--msl", "--msl-version", "20100"], shader).contains("main0("));
        }
    }

    /// Operations that are undefined for some inputs, or that some GPU lacks, by their names in SPIR-V.
    #[test]
    fn no_shader_uses_what_is_not_portable() {
        for shader in ALL {
            let assembly = run("spirv-dis", &["--no-indent"], shader);
            for word in [" SmoothStep ", "OpIsNan", "OpIsInf", "OpGroupNonUniform", "BuiltIn DrawIndex"] {
                assert!(!assembly.contains(word), "{} uses {word}", shader.name);
            }
            let capabilities = assembly.lines().filter_map(|line| line.strip_prefix("OpCapability "));
            let optional: Vec<_> =
                capabilities.filter(|name| !["Shader", "ImageQuery"].contains(name)).collect();
            assert!(optional.is_empty(), "{} needs {optional:?}", shader.name);
        }
    }
}
