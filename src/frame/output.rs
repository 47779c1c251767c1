//! Outputs: the bindings of set 0 through which one effect's work reaches the shaders of others.
//!
//! The maker declares the binding in its `output.glsl`, and here what it holds while the maker is off. So no reader
//! needs to ask whether the maker is on.

use std::ops::BitOr;
use std::rc::Rc;

use ash::vk::BufferUsageFlags;
use glam::UVec3;

use super::{HDR, VIEW_DEPTH};
use crate::gpu::{Access, Binding, Buffer, Commands, Descriptor, Gpu, Image, ImageDesc, Pass, Result};
use crate::shaders::{Shape, Slot};
use crate::world::Moment;

const STORAGE_HEADER_WORDS: usize = 4;

pub struct Output {
    pub slot: Slot,
    neutral: Neutral,
}

enum Neutral {
    Color([f32; 4]),
    /// Infinitely far.
    Depth,
    /// Zeros in its first `STORAGE_HEADER_WORDS`.
    Storage,
    Uniforms {
        bytes: u32,
        write: fn(&mut Commands, &Buffer, &Moment),
    },
}

impl Output {
    /// An image whose every texel is `neutral` while its maker is off.
    pub const fn image(slot: Slot, neutral: [f32; 4]) -> Self {
        Self { slot, neutral: Neutral::Color(neutral) }
    }

    /// A depth image, which is then empty.
    pub const fn depth(slot: Slot) -> Self {
        Self { slot, neutral: Neutral::Depth }
    }

    /// A storage buffer, whose first sixteen bytes are then zeros. Its readers must go no further.
    pub const fn storage(slot: Slot) -> Self {
        Self { slot, neutral: Neutral::Storage }
    }

    /// A uniform buffer of a `T`, which `write` then fills in every frame.
    pub const fn uniforms<T>(slot: Slot, write: fn(&mut Commands, &Buffer, &Moment)) -> Self {
        Self { slot, neutral: Neutral::Uniforms { bytes: size_of::<T>() as u32, write } }
    }

    /// Whether its neutral value, once written, stays right.
    pub fn is_constant(&self) -> bool {
        !matches!(self.neutral, Neutral::Uniforms { .. })
    }

    /// `descriptor` is what is bound to its slot.
    pub fn write_neutral(&self, pass: Pass, descriptor: &Descriptor, moment: &Moment) {
        match (&self.neutral, descriptor) {
            (Neutral::Color(value), Descriptor::SampledImage(image)) => pass.clear(image, *value),
            (Neutral::Depth, Descriptor::SampledImage(image)) => pass.clear(image, [0.0; 4]),
            (Neutral::Storage, Descriptor::StorageBuffer(buffer)) => {
                pass.update(buffer, &[0_u32; STORAGE_HEADER_WORDS])
            }
            (Neutral::Uniforms { write, .. }, Descriptor::UniformBuffer(buffer)) => {
                pass.buffer(buffer, Access::TransferWrite).run(|cmd| write(cmd, buffer, moment));
            }
            _ => panic!("{} is not made as it is declared", self.slot.name),
        }
    }

    /// What is bound in its place if nothing makes it: a buffer, or an image of one texel.
    pub(super) fn stand_in(&self, gpu: &Rc<Gpu>) -> Result<Binding> {
        let name = format!("{}, neutral", self.slot.name);
        let format = match self.neutral {
            Neutral::Color(_) => HDR,
            Neutral::Depth => VIEW_DEPTH,
            Neutral::Storage => {
                let buffer = Buffer::storage::<u32>(gpu, &name, STORAGE_HEADER_WORDS as u32)?;
                return Ok(self.slot.bind(Descriptor::StorageBuffer(buffer)));
            }
            Neutral::Uniforms { bytes, .. } => {
                let buffer = Buffer::new::<u8>(gpu, &name, bytes, BufferUsageFlags::UNIFORM_BUFFER)?;
                return Ok(self.slot.bind(Descriptor::UniformBuffer(buffer)));
            }
        };
        let desc = match self.slot.shape {
            Shape::Volume => ImageDesc::volume(format, UVec3::ONE),
            Shape::Layers => ImageDesc::square(format, 1).layers(1),
            // A depth image's read-only layout needs this usage.
            Shape::Flat | Shape::NoImage => ImageDesc::square(format, 1).attachment(),
        };
        Ok(self.slot.bind(Descriptor::SampledImage(Image::new(gpu, &name, desc)?)))
    }
}

impl Slot {
    pub(super) fn bind(self, descriptor: Descriptor) -> Binding {
        Binding { number: self.binding, name: self.name, descriptor }
    }
}

/// Some bindings of set 0, as a bit for each.
#[derive(Clone, Copy, Default)]
pub struct SlotSet(u64);

impl SlotSet {
    pub fn of(bindings: impl Iterator<Item = u32>) -> Self {
        Self(bindings.fold(0, |bits, binding| bits | 1 << binding))
    }

    pub fn contains(self, slot: Slot) -> bool {
        self.0 >> slot.binding & 1 == 1
    }
}

impl BitOr for SlotSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
