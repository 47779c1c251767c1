//! GLSL to SPIR-V.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use shaderc::{CompilationArtifact, CompileOptions, EnvVersion, ResolvedInclude, ShaderKind, TargetEnv};

pub fn kind_of(path: &Path) -> Option<ShaderKind> {
    match path.extension()?.to_str()? {
        "vert" => Some(ShaderKind::Vertex),
        "frag" => Some(ShaderKind::Fragment),
        "comp" => Some(ShaderKind::Compute),
        _ => None,
    }
}

pub struct Compiler {
    shaderc: shaderc::Compiler,
    options: CompileOptions<'static>,
    root: PathBuf,
}

impl Compiler {
    /// `root` is the folder that holds `shaders/`.
    pub fn new(root: &Path) -> Result<Self> {
        let mut options = CompileOptions::new()?;
        options.set_target_env(TargetEnv::Vulkan, EnvVersion::Vulkan1_1 as u32);
        options.set_warnings_as_errors();
        // The source stays in the SPIR-V, unoptimised, for RenderDoc. Drivers optimise it themselves.
        options.set_generate_debug_info();
        let base = root.to_owned();
        options.set_include_callback(move |name, _, _, _| {
            let resolved_name = format!("shaders/{name}");
            let content =
                fs::read_to_string(base.join(&resolved_name)).map_err(|error| format!("{name}: {error}"))?;
            Ok(ResolvedInclude { resolved_name, content })
        });
        Ok(Self { shaderc: shaderc::Compiler::new()?, options, root: root.to_owned() })
    }

    /// An error reads `shaders/folder/file:line: message`.
    pub fn compile(&self, path: &str, kind: ShaderKind) -> Result<CompilationArtifact> {
        let source = fs::read_to_string(self.root.join(path)).with_context(|| path.to_owned())?;
        self.shaderc.compile_into_spirv(&source, kind, path, "main", Some(&self.options)).map_err(|error| {
            match error {
                shaderc::Error::CompilationError(_, messages) => anyhow!(messages),
                other => anyhow!("{path}: {other}"),
            }
        })
    }
}
