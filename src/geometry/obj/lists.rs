//! The first pass over an OBJ file: mends the lists that faces index, and enforces the limits.

use std::borrow::Cow;

use anyhow::{Result, bail, ensure};
use glam::{DVec3, Vec3};

use super::statement::{Statement, mended_number};
use crate::geometry::limits::MAX_TRIANGLES;
use crate::geometry::weld::packed_color;

/// The lists that a corner's `v/vt/vn` indexes, in that order.
pub const LISTS: [&str; 3] = ["v", "vt", "vn"];

const MAX_ENTRIES: usize = 3 * MAX_TRIANGLES;
/// All the first positions are sampled, and then one in this many.
const SAMPLE_STEP: usize = 256;
/// Nearer than this, an `f32` is good to a ten-thousandth of a unit.
const NEAR: f64 = 1000.0;
/// A model that is further away than this many times its own spread gains from a nearer origin.
const FAR_SPREADS: f64 = 8.0;
/// Colours run from 0 to 255 in a file where any is above this. Some that run to 1 overshoot a little.
const BYTE_COLOR_THRESHOLD: f32 = 2.0;

#[derive(Default)]
pub struct Lists {
    /// Of each of [`LISTS`].
    pub lengths: [usize; 3],
    pub faces: usize,
    pub triangles: usize,
    /// By position, as written. tobj would shift them where only some positions have one.
    pub colors: Vec<Vec3>,
    has_byte_colors: bool,
    /// The first line with a comma in a number.
    pub first_comma: Option<u32>,
    samples: Vec<DVec3>,
}

impl Lists {
    /// Appends to `text` what tobj should read for `statement`.
    pub fn mend(&mut self, statement: Statement, text: &mut String) -> Result<()> {
        let Statement { line, keyword, arguments } = statement;
        if keyword == "f" {
            self.faces += 1;
            self.triangles += count_words(arguments.as_bytes()).saturating_sub(2).max(1);
            ensure!(self.triangles <= MAX_TRIANGLES, "over the limit of {MAX_TRIANGLES} triangles");
        }
        let Some(list) = list_named(keyword) else { return Ok(()) };
        let nth = self.lengths[list];
        ensure!(nth < MAX_ENTRIES, "over the limit of {MAX_ENTRIES} `{keyword}` statements");
        self.lengths[list] += 1;

        let is_sample = list == 0 && (nth < SAMPLE_STEP || nth.is_multiple_of(SAMPLE_STEP));
        if !is_sample && matches!((list, count_plain_numbers(arguments)), (_, Some(3)) | (1, Some(2))) {
            text.extend([keyword, " ", arguments, "\n"]);
            return Ok(());
        }
        let (mut numbers, mut words, mut count) = ([0.0; 6], [const { Cow::Borrowed("0") }; 6], 0);
        for word in arguments.split_ascii_whitespace() {
            let mended = mended_number(word)?;
            if mended.1 != word {
                self.first_comma.get_or_insert(line);
            }
            if count < numbers.len() {
                (numbers[count], words[count]) = mended;
            }
            count += 1;
        }
        match (keyword, count) {
            ("v", 6 | 7) => {
                let color = DVec3::from_slice(&numbers[3..]).as_vec3();
                self.has_byte_colors |= color.max_element() > BYTE_COLOR_THRESHOLD;
                // White on either scale.
                self.colors.resize(nth, Vec3::INFINITY);
                self.colors.push(color);
            }
            ("v" | "vn", 3 | 4) | ("vt", 1..=4) => {}
            (_, 0..3) => bail!("`{keyword}` has too few numbers"),
            _ => bail!("`{keyword}` has too many numbers"),
        }
        self.samples.extend(is_sample.then(|| DVec3::from_slice(&numbers)));
        // A fourth number is a weight for free-form surfaces, which tobj would divide by.
        text.extend([keyword, " ", &words[0], " ", &words[1], " ", &words[2], "\n"]);
        Ok(())
    }

    /// Ends the texture coordinates and the normals with a blank entry, for the corners that have none.
    pub fn add_blanks(&self, text: &mut String) {
        for list in (1..3).filter(|&list| self.lengths[list] > 0) {
            text.extend([LISTS[list], " 0 0 0\n"]);
        }
    }

    pub fn color(&self, position: usize) -> [u8; 4] {
        let white = if self.has_byte_colors { 255.0 } else { 1.0 };
        let color = self.colors.get(position).map_or(Vec3::ONE, |color| color / white);
        packed_color(color.map(linear_from_srgb).extend(1.0))
    }

    /// A local origin, so that large GIS coordinates keep their precision as `f32`. It is the median
    /// position, which a stray vertex does not move.
    pub fn origin(&self) -> DVec3 {
        DVec3::from([0, 1, 2].map(|axis| {
            let mut samples: Vec<_> = self.samples.iter().map(|sample| sample[axis]).collect();
            samples.sort_by(f64::total_cmp);
            let quartile = |nth: usize| samples.get(samples.len() * nth / 4).copied().unwrap_or(0.0);
            let is_far = quartile(2).abs() > NEAR.max(FAR_SPREADS * (quartile(3) - quartile(1)));
            if is_far { quartile(2).round() } else { 0.0 }
        }))
    }
}

#[inline]
pub fn list_named(keyword: &str) -> Option<usize> {
    match keyword {
        "v" => Some(0),
        "vt" => Some(1),
        "vn" => Some(2),
        _ => None,
    }
}

/// `None` unless every word is a decimal that is too short to be out of range.
fn count_plain_numbers(text: &str) -> Option<usize> {
    let (mut count, mut digits, mut has_point, mut has_sign) = (1, 0, false, false);
    for byte in text.bytes() {
        match byte {
            b'0'..=b'9' if has_point || digits < 15 => digits += 1,
            b'.' if !has_point => has_point = true,
            b'-' if digits == 0 && !has_point && !has_sign => has_sign = true,
            b' ' if digits > 0 => (count, digits, has_point, has_sign) = (count + 1, 0, false, false),
            _ => return None,
        }
    }
    (digits > 0).then_some(count)
}

/// Of trimmed text. Free of branches, so that it compiles to vector instructions.
fn count_words(text: &[u8]) -> usize {
    let Some(rest) = text.get(1..) else { return 0 };
    let starts = text.iter().zip(rest).map(|(&before, &byte)| u32::from((before <= b' ') & (byte > b' ')));
    1 + starts.fold(0, u32::wrapping_add) as usize
}

fn linear_from_srgb(value: f32) -> f32 {
    if value <= 0.04045 { value.max(0.0) / 12.92 } else { ((value.min(1.0) + 0.055) / 1.055).powf(2.4) }
}
