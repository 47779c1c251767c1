//! Parsers for the values of flags. Clap adds the flag's name to their errors.

use std::ops::RangeInclusive;

use glam::{DVec3, UVec2};

use crate::world::{MAX_COORDINATE, MAX_SECONDS};

/// No device draws a larger picture than this.
const LARGEST_SIDE: u32 = 32_768;

pub fn frame_count() -> clap::builder::RangedI64ValueParser<u32> {
    clap::value_parser!(u32).range(1..=10_000_000)
}

pub fn size(text: &str) -> Result<UVec2, String> {
    let side = |text: &str| text.trim().parse().ok().filter(|side| (1..=LARGEST_SIDE).contains(side));
    let size = text
        .split_once(['x', 'X', '×'])
        .and_then(|(width, height)| Some(UVec2::new(side(width)?, side(height)?)));
    size.ok_or_else(|| format!("a size is a width and a height from 1 to {LARGEST_SIDE}, such as 1280x720"))
}

pub fn point(text: &str) -> Result<DVec3, String> {
    let numbers: Result<Vec<_>, _> =
        text.split(',').map(|part| number(part, -MAX_COORDINATE..=MAX_COORDINATE)).collect();
    match numbers.as_deref() {
        Ok(&[x, y, z]) => Ok(DVec3::new(x, y, z)),
        _ => {
            Err(format!("a point is x,y,z in metres, each within {MAX_COORDINATE} of 0, such as -200,50,300"))
        }
    }
}

pub fn seconds(text: &str) -> Result<f64, String> {
    number(text, -MAX_SECONDS..=MAX_SECONDS)
}

pub fn hour(text: &str) -> Result<f64, String> {
    number(text, 0.0..=24.0)
}

pub fn milliseconds(text: &str) -> Result<f64, String> {
    number(text, 0.001..=1e6)
}

pub fn time_limit(text: &str) -> Result<f64, String> {
    number(text, 1.0..=86_400.0)
}

pub fn percentage(text: &str) -> Result<f64, String> {
    number(text.trim_end_matches('%'), 0.0..=1000.0)
}

fn number(text: &str, range: RangeInclusive<f64>) -> Result<f64, String> {
    let value = text.trim().parse().ok().filter(|value| range.contains(value));
    value.ok_or_else(|| format!("it takes a number from {} to {}", range.start(), range.end()))
}
