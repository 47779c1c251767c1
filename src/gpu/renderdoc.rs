//! RenderDoc's in-application API. The `renderdoc` crate does not build on macOS, and two calls are enough.

use std::ffi::{c_int, c_void};
use std::ptr;

use crate::log::say;

/// Version 1.1.2, whose table every later RenderDoc still serves.
const API_VERSION: c_int = 1_01_02;

/// The start of the API's table of functions.
#[repr(C)]
struct Api {
    _unused: [*const c_void; 19],
    start_frame_capture: unsafe extern "C" fn(device: *mut c_void, window: *mut c_void),
    _is_frame_capturing: *const c_void,
    end_frame_capture: unsafe extern "C" fn(device: *mut c_void, window: *mut c_void) -> u32,
}

pub struct RenderDoc {
    api: *const Api,
    _library: libloading::Library,
}

/// A wish to capture one frame.
pub struct Capture {
    pub renderdoc: RenderDoc,
    pub frame: u32,
}

impl Capture {
    /// For `RenderDoc::capture`.
    pub fn due(capture: Option<&Self>, frame: u32) -> Option<&RenderDoc> {
        capture.filter(|capture| capture.frame == frame).map(|capture| &capture.renderdoc)
    }
}

impl RenderDoc {
    /// `None` unless RenderDoc started this process: loading it any later would hook nothing.
    pub fn attach() -> Option<Self> {
        type GetApi = unsafe extern "C" fn(c_int, *mut *const Api) -> c_int;
        let library = loaded_library()?;
        let mut api = ptr::null();
        // SAFETY: this is the documented signature of RenderDoc's entry point.
        let status = unsafe { library.get::<GetApi>(b"RENDERDOC_GetAPI\0").ok()?(API_VERSION, &mut api) };
        (status == 1 && !api.is_null()).then_some(Self { api, _library: library })
    }

    /// Captures all that `draw` submits if there is a `renderdoc`, and just draws if there is none.
    pub fn capture<T>(renderdoc: Option<&Self>, draw: impl FnOnce() -> T) -> T {
        let Some(Self { api, .. }) = renderdoc else { return draw() };
        // SAFETY: the table lives as long as the library; null stands for the only device and window.
        unsafe { ((**api).start_frame_capture)(ptr::null_mut(), ptr::null_mut()) };
        let drawn = draw();
        // SAFETY: as above.
        match unsafe { ((**api).end_frame_capture)(ptr::null_mut(), ptr::null_mut()) } {
            1 => say!("RenderDoc has captured the frame"),
            _ => say!("warning: RenderDoc could not capture the frame"),
        }
        drawn
    }
}

#[cfg(unix)]
fn loaded_library() -> Option<libloading::Library> {
    let flags = libc::RTLD_NOW | libc::RTLD_NOLOAD;
    // SAFETY: with RTLD_NOLOAD nothing is loaded, so no initialiser runs.
    unsafe { libloading::os::unix::Library::open(Some("librenderdoc.so"), flags) }.ok().map(Into::into)
}

#[cfg(windows)]
fn loaded_library() -> Option<libloading::Library> {
    libloading::os::windows::Library::open_already_loaded("renderdoc.dll").ok().map(Into::into)
}
