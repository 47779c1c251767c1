//! A window's Vulkan surface.

use std::rc::Rc;

use ash::{khr, vk};
use raw_window_handle::{HasDisplayHandle, HasWindowHandle};

use super::{Adapter, GpuError, Instance, Result};

pub struct Surface {
    pub(super) raw: vk::SurfaceKHR,
    pub(super) functions: khr::surface::Instance,
    _instance: Rc<Instance>,
    /// The window must outlive its surface.
    _window: Rc<dyn HasWindowHandle>,
}

impl Surface {
    pub fn new(
        instance: &Rc<Instance>,
        window: &Rc<impl HasDisplayHandle + HasWindowHandle + 'static>,
    ) -> Result<Rc<Self>> {
        let unavailable = |error| GpuError::Unsupported(format!("the window cannot be drawn to: {error}"));
        let display = window.display_handle().map_err(unavailable)?.as_raw();
        let handle = window.window_handle().map_err(unavailable)?.as_raw();
        // SAFETY: the instance was made for this display, and `_window` keeps the handles valid.
        let raw =
            unsafe { ash_window::create_surface(&instance.entry, &instance.raw, display, handle, None) }?;
        let functions = khr::surface::Instance::new(&instance.entry, &instance.raw);
        Ok(Rc::new(Self { raw, functions, _instance: instance.clone(), _window: window.clone() }))
    }

    pub fn is_reachable(&self, adapter: &Adapter) -> bool {
        adapter.queue_families.iter().any(|&(family, _)| self.is_reachable_from(adapter, family))
    }

    pub(super) fn is_reachable_from(&self, adapter: &Adapter, queue_family: u32) -> bool {
        // SAFETY: the adapter and the surface belong to one instance.
        unsafe { self.functions.get_physical_device_surface_support(adapter.raw, queue_family, self.raw) }
            .unwrap_or(false)
    }
}

impl Drop for Surface {
    fn drop(&mut self) {
        // SAFETY: swapchains hold an `Rc` to their surface, so none is left.
        unsafe { self.functions.destroy_surface(self.raw, None) };
    }
}
