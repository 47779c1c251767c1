//! The commonest kind of pass: one compute shader, with one set of its own, dispatched once.

use bytemuck::Pod;
use glam::UVec3;

use super::Setup;
use crate::gpu::{Access, Bindings, Buffer, DescriptorSet, Pass, Pipeline, Result};
use crate::shaders::{Shader, SpecValue};

pub struct Kernel {
    pipeline: Pipeline,
    set: DescriptorSet,
}

impl Setup<'_> {
    /// `set` is the shader's set 1.
    pub fn kernel(&self, shader: &Shader, set: &impl Bindings) -> Result<Kernel> {
        self.specialized_kernel(shader, set, &[])
    }

    pub fn specialized_kernel(
        &self,
        shader: &Shader,
        set: &impl Bindings,
        constants: &[SpecValue],
    ) -> Result<Kernel> {
        let set = self.set(shader.name, set)?;
        Ok(Kernel { pipeline: self.compute(shader, &set, constants)?, set })
    }
}

impl Pass<'_> {
    /// Runs the pass with just this kernel. `push` is `&()` if the shader takes no constants.
    pub fn dispatch(self, kernel: &Kernel, push: &impl Pod, invocations: impl Into<UVec3>) {
        self.run_with(&kernel.pipeline, &[&kernel.set], |cmd| cmd.push(push).dispatch(invocations));
    }

    /// As many workgroups as the GPU has written at the start of `groups`.
    pub fn dispatch_indirect(self, kernel: &Kernel, push: &impl Pod, groups: &Buffer) {
        let pass = self.buffer(groups, Access::Indirect);
        pass.run_with(&kernel.pipeline, &[&kernel.set], |cmd| cmd.push(push).dispatch_indirect(groups));
    }

    pub fn dispatch_groups(self, kernel: &Kernel, push: &impl Pod, groups: impl Into<UVec3>) {
        self.run_with(&kernel.pipeline, &[&kernel.set], |cmd| cmd.push(push).dispatch_groups(groups));
    }
}
