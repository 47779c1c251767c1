//! The built program, driven as its users drive it. Everything that draws runs under validation.

mod bench;
mod docs;
mod exports;
mod instrument;
mod mistakes;
mod pictures;
mod scenes;
mod support;
#[cfg(target_os = "linux")]
mod window;
