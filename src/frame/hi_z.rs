//! The hierarchical depth buffer (Hi-Z) that occlusion culling tests against. See `shaders/common/hi_z.glsl`.
//!
//! An effect that hides others builds it from this frame's depth, and pays for that. No depth is kept from one frame to
//! the next, so a cut can leave no hole.

use std::rc::Rc;

use super::{Frame, Kernel, Knob, Setup};
use crate::gpu::{Buffer, Gpu, Result};
use crate::sets;
use crate::shaders::common::{HI_Z_COMP, HI_Z_HEIGHT, HI_Z_WIDTH, OCCLUSION_NONE, OCCLUSION_TEST};

pub static OCCLUSION_CULLING: Knob = Knob::content(
    "render.hiz",
    "1 for Hi-Z occlusion culling of terrain, objects and trees; the picture is the same without it",
    1.0,
    |_| 1.0,
)
.whole();

pub struct HiZ(Kernel);

impl HiZ {
    pub(super) fn pyramid(gpu: &Rc<Gpu>) -> Result<Rc<Buffer>> {
        Buffer::storage::<f32>(gpu, "hi-z pyramid", HI_Z_WIDTH * HI_Z_HEIGHT * 4 / 3)
    }

    /// `None` while occlusion culling is off.
    pub fn new(setup: &Setup) -> Result<Option<Self>> {
        let kernel =
            || setup.kernel(&HI_Z_COMP, &sets::common::HiZ { hi_z: &setup.frame_set.hi_z }).map(Self);
        (setup.settings.whole(&OCCLUSION_CULLING) == 1).then(kernel).transpose()
    }

    pub fn build(&self, frame: &mut Frame) {
        frame.compute("hi-z").dispatch(&self.0, &(), [HI_Z_WIDTH, HI_Z_HEIGHT, 1]);
        frame.has_hi_z = true;
    }
}

impl Frame<'_> {
    /// For a shader that culls the camera's view: whether it has a pyramid to test against.
    pub fn occlusion(&self) -> u32 {
        if self.has_hi_z { OCCLUSION_TEST } else { OCCLUSION_NONE }
    }
}
