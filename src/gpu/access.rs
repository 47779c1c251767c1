//! The barrier between two uses of a resource, as a pure function of one table.

use ash::vk::{AccessFlags as Flags, ImageLayout as Layout, PipelineStageFlags as Stages};

/// What a pass does with a buffer or an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Uniform,
    Sampled,
    StorageRead,
    StorageWrite,
    Indirect,
    /// Vertices or indices.
    Geometry,
    Color,
    DepthWrite,
    /// Tested against, and free to be sampled in the same pass.
    DepthTest,
    TransferRead,
    TransferWrite,
    HostRead,
    Present,
}

/// An access in Vulkan's terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Usage {
    pub stages: Stages,
    pub flags: Flags,
    pub layout: Layout,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Resource {
    Buffer,
    ColorImage,
    DepthImage,
}

impl Access {
    /// `shaders` are the stages in which the pass runs its shaders.
    pub(super) fn usage(self, resource: Resource, shaders: Stages) -> Usage {
        let depth_stages = Stages::EARLY_FRAGMENT_TESTS | Stages::LATE_FRAGMENT_TESTS;
        // Storing an attachment counts as a write even where the pass left it unchanged.
        let depth_flags = Flags::DEPTH_STENCIL_ATTACHMENT_READ | Flags::DEPTH_STENCIL_ATTACHMENT_WRITE;
        let color_flags = Flags::COLOR_ATTACHMENT_READ | Flags::COLOR_ATTACHMENT_WRITE;
        let geometry_flags = Flags::VERTEX_ATTRIBUTE_READ | Flags::INDEX_READ;
        let read_only = match resource {
            Resource::DepthImage => Layout::DEPTH_STENCIL_READ_ONLY_OPTIMAL,
            _ => Layout::SHADER_READ_ONLY_OPTIMAL,
        };
        let (stages, flags, layout) = match self {
            Self::Uniform => (shaders, Flags::UNIFORM_READ, Layout::UNDEFINED),
            Self::Sampled => (shaders, Flags::SHADER_READ, read_only),
            Self::StorageRead => (shaders, Flags::SHADER_READ, Layout::GENERAL),
            Self::StorageWrite => (shaders, Flags::SHADER_READ | Flags::SHADER_WRITE, Layout::GENERAL),
            Self::Indirect => (Stages::DRAW_INDIRECT, Flags::INDIRECT_COMMAND_READ, Layout::UNDEFINED),
            Self::Geometry => (Stages::VERTEX_INPUT, geometry_flags, Layout::UNDEFINED),
            Self::Color => (Stages::COLOR_ATTACHMENT_OUTPUT, color_flags, Layout::COLOR_ATTACHMENT_OPTIMAL),
            Self::DepthWrite => (depth_stages, depth_flags, Layout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL),
            Self::DepthTest => (depth_stages | shaders, depth_flags | Flags::SHADER_READ, read_only),
            Self::TransferRead => (Stages::TRANSFER, Flags::TRANSFER_READ, Layout::TRANSFER_SRC_OPTIMAL),
            Self::TransferWrite => (Stages::TRANSFER, Flags::TRANSFER_WRITE, Layout::TRANSFER_DST_OPTIMAL),
            Self::HostRead => (Stages::HOST, Flags::HOST_READ, Layout::UNDEFINED),
            Self::Present => (Stages::BOTTOM_OF_PIPE, Flags::empty(), Layout::PRESENT_SRC_KHR),
        };
        Usage { stages, flags, layout: if resource == Resource::Buffer { Layout::UNDEFINED } else { layout } }
    }
}

const WRITES: Flags = Flags::from_raw(
    Flags::SHADER_WRITE.as_raw()
        | Flags::COLOR_ATTACHMENT_WRITE.as_raw()
        | Flags::DEPTH_STENCIL_ATTACHMENT_WRITE.as_raw()
        | Flags::TRANSFER_WRITE.as_raw(),
);

/// What a resource remembers: its layout, its last write, and the reads that have waited for that write.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct History {
    layout: Layout,
    write_stages: Stages,
    write_flags: Flags,
    read_stages: Stages,
    read_flags: Flags,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Barrier {
    pub before: Usage,
    pub after: Usage,
}

impl History {
    /// For a resource whose last use was synchronised by other means.
    pub fn after(usage: Usage) -> Self {
        Self {
            layout: usage.layout,
            write_stages: usage.stages,
            write_flags: usage.flags & WRITES,
            ..Self::default()
        }
    }

    /// Notes the next use, and gives the barrier that must come before it.
    pub fn advance(&mut self, next: Usage) -> Option<Barrier> {
        let mut before = Usage { stages: self.write_stages, flags: self.write_flags, layout: self.layout };
        let writes = next.flags.intersects(WRITES);
        // A change of layout rewrites the image, so it too waits for earlier reads.
        if writes || next.layout != self.layout {
            before.stages |= self.read_stages;
            *self = Self::after(next);
            if !writes {
                (self.read_stages, self.read_flags) = (next.stages, next.flags);
            }
            let is_first_use = before.stages.is_empty() && before.layout == next.layout;
            return (!is_first_use).then_some(Barrier { before, after: next });
        }
        let has_waited = self.read_stages.contains(next.stages) && self.read_flags.contains(next.flags);
        self.read_stages |= next.stages;
        self.read_flags |= next.flags;
        // Covering all reads so far keeps `has_waited` true of every pairing of stage and flag.
        let after = Usage { stages: self.read_stages, flags: self.read_flags, layout: self.layout };
        (!has_waited && !before.stages.is_empty()).then_some(Barrier { before, after })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const COMPUTE: Stages = Stages::COMPUTE_SHADER;
    const FRAGMENT: Stages = Stages::FRAGMENT_SHADER;

    fn last_barrier(resource: Resource, uses: &[(Access, Stages)]) -> Option<Barrier> {
        let mut history = History::default();
        uses.iter().fold(None, |_, &(access, stages)| history.advance(access.usage(resource, stages)))
    }

    #[test]
    fn a_new_buffer_needs_no_barrier_but_a_new_image_needs_its_layout() {
        assert_eq!(last_barrier(Resource::Buffer, &[(Access::StorageWrite, COMPUTE)]), None);
        let barrier = last_barrier(Resource::ColorImage, &[(Access::StorageWrite, COMPUTE)]).unwrap();
        assert_eq!((barrier.before.layout, barrier.after.layout), (Layout::UNDEFINED, Layout::GENERAL));
    }

    #[test]
    fn a_write_waits_for_a_write() {
        let barrier = last_barrier(Resource::Buffer, &[(Access::StorageWrite, COMPUTE); 2]).unwrap();
        assert_eq!((barrier.before.stages, barrier.before.flags), (COMPUTE, Flags::SHADER_WRITE));
    }

    #[test]
    fn a_read_waits_once_in_each_stage() {
        let (write, read) = ((Access::StorageWrite, COMPUTE), (Access::Sampled, COMPUTE));
        assert_eq!(last_barrier(Resource::ColorImage, &[write, read, read]), None);
        let barrier =
            last_barrier(Resource::ColorImage, &[write, read, (Access::Sampled, FRAGMENT)]).unwrap();
        assert!(barrier.after.stages.contains(FRAGMENT));
        assert_eq!(barrier.before.layout, barrier.after.layout);
    }

    #[test]
    fn a_write_waits_for_every_read_since_the_last_write() {
        let write = (Access::TransferWrite, Stages::empty());
        let uses = [write, (Access::Indirect, FRAGMENT), (Access::StorageRead, FRAGMENT), write];
        let barrier = last_barrier(Resource::Buffer, &uses).unwrap();
        assert!(barrier.before.stages.contains(Stages::DRAW_INDIRECT | FRAGMENT));
    }
}
