//! The second pass over an OBJ file: mends the faces, and notes what tobj does not keep about them.

use std::{collections::HashMap, fmt::Write};

use anyhow::{Result, anyhow, bail, ensure};

use super::lists::{LISTS, Lists, list_named};
use super::polygons::{Face, Polygons, Run, Smoothing};
use super::statement::Statement;

/// tobj holds a group's corners in a bulky form until the group ends.
const CORNERS_IN_GROUP: u32 = 4096;
const RECENT_CORNERS: usize = 1 << 14;
/// These bytes never occur in UTF-8.
const NO_TEXT: [u64; 4] = [u64::MAX; 4];

#[derive(Default)]
pub struct Faces {
    /// Without vertices. Until tobj has made those, the indices count the corners that it was given.
    pub polygons: Polygons,
    /// For each of those corners, if the file has any colours.
    pub colors: Vec<[u8; 4]>,
    pub libraries: Vec<String>,
    /// Those that faces use. The name is empty for faces before any `usemtl`.
    pub materials: Vec<String>,
    /// Each kind of thing that was left out, with the line of the first.
    pub warnings: HashMap<&'static str, u32>,
    /// The lists' lengths so far, which negative indices count back from.
    defined: [usize; 3],
    material_indices: HashMap<String, usize>,
    /// A name that no face has used since it was given.
    next_material: Option<String>,
    smoothing: Smoothing,
    corners_given: u32,
    /// The text and the number of some recent corners, placed by their first index.
    recent: Vec<([u64; 4], u32)>,
}

impl Faces {
    /// Appends to `text` what tobj should read for `statement`.
    pub fn mend(&mut self, statement: Statement, lists: &Lists, text: &mut String) -> Result<()> {
        let Statement { line, keyword, arguments } = statement;
        if let Some(list) = list_named(keyword) {
            self.defined[list] += 1;
            return Ok(());
        }
        match keyword {
            "f" => self.face(statement, lists, text)?,
            "s" => self.smoothing = smoothing(arguments),
            "usemtl" => self.next_material = Some(arguments.trim().to_owned()),
            "mtllib" => self.libraries.extend(library_names(arguments)),
            "o" | "g" => {}
            "p" | "l" => self.warn(line, "ignoring points and lines"),
            "cstype" | "curv" | "curv2" | "surf" => self.warn(line, "ignoring free-form curves and surfaces"),
            _ => self.warn(line, "ignoring unknown statements"),
        }
        Ok(())
    }

    fn face(
        &mut self,
        Statement { line, arguments, .. }: Statement,
        lists: &Lists,
        text: &mut String,
    ) -> Result<()> {
        let start = self.polygons.indices.len();
        let mut from = 0;
        for end in memchr::memchr2_iter(b' ', b'\t', arguments.as_bytes()).chain([arguments.len()]) {
            if end > from {
                let number = self.corner(&arguments[from..end], line, lists, text)?;
                self.polygons.indices.push(number);
            }
            from = end + 1;
        }
        let Polygons { indices, faces, runs, .. } = &mut self.polygons;
        ensure!(indices.len() - start >= 3, "a face needs at least three corners");
        let nth = faces.len();
        if nth == 0 || self.next_material.is_some() {
            let name = self.next_material.take().unwrap_or_default();
            let material = *self.material_indices.entry(name).or_insert_with_key(|name| {
                self.materials.push(name.clone());
                self.materials.len() - 1
            });
            runs.push(Run { faces: nth..nth, material });
        }
        runs.last_mut().expect("the first face starts a run").faces.end += 1;
        faces.push(Face { end: indices.len() as u32, smoothing: self.smoothing, line });
        Ok(())
    }

    /// About six faces share each corner, and giving it to tobj only once saves most of its time for faces.
    fn corner(&mut self, corner: &str, line: u32, lists: &Lists, text: &mut String) -> Result<u32> {
        let mut key = NO_TEXT;
        let Some(start) = bytemuck::bytes_of_mut(&mut key).get_mut(..corner.len()) else {
            return self.give(corner, line, lists, text);
        };
        start.copy_from_slice(corner.as_bytes());
        let digits = corner.bytes().take_while(u8::is_ascii_digit);
        let slot = digits
            .fold(0, |slot: usize, digit| slot.wrapping_mul(10).wrapping_add(usize::from(digit)))
            % RECENT_CORNERS;
        self.recent.resize(RECENT_CORNERS, (NO_TEXT, 0));
        if self.recent[slot].0 == key {
            return Ok(self.recent[slot].1);
        }
        let number = self.give(corner, line, lists, text)?;
        // What a negative index means changes along the file.
        if !corner.contains('-') {
            self.recent[slot] = (key, number);
        }
        Ok(number)
    }

    /// Writes an index that is in range for every list that the file has, since tobj cannot mix kinds of
    /// corner and names no line. Faces are joined, since each [`Face`] says where it ends.
    fn give(&mut self, corner: &str, line: u32, lists: &Lists, text: &mut String) -> Result<u32> {
        let malformed = || anyhow!("`{corner:.40}` is not a corner such as 1, 1/2, 1//3 or 1/2/3");
        if self.corners_given.is_multiple_of(CORNERS_IN_GROUP) {
            text.push_str("\ng\nf");
        }
        let mut parts = corner.split(['/']);
        for (list, &length) in lists.lengths.iter().enumerate() {
            let part = parts.next().unwrap_or_default();
            // The blank entry that follows the file's own.
            let mut index = length as i64 + 1;
            if list == 0 || !part.is_empty() {
                let written: i64 = part.parse().map_err(|_| malformed())?;
                index = if written < 0 { self.defined[list] as i64 + written + 1 } else { written };
                if list > 0 && length == 0 {
                    self.warn(
                        line,
                        "ignoring indices of texture coordinates or normals, as the file has none",
                    );
                } else if !(1..=length as i64).contains(&index) {
                    bail!("index {written} is outside the file's {length} `{}` statements", LISTS[list]);
                }
            }
            if list == 0 && !lists.colors.is_empty() {
                self.colors.push(lists.color(index as usize - 1));
            }
            text.push(if list == 0 { ' ' } else { '/' });
            if length > 0 && part.starts_with(|first: char| first != '-') {
                text.push_str(part);
            } else if length > 0 {
                write!(text, "{index}")?;
            }
        }
        ensure!(parts.next().is_none(), malformed());
        self.corners_given += 1;
        Ok(self.corners_given - 1)
    }

    fn warn(&mut self, line: u32, warning: &'static str) {
        self.warnings.entry(warning).or_insert(line);
    }
}

fn smoothing(group: &str) -> Smoothing {
    match group.parse::<u64>() {
        Ok(0) => Smoothing::FLAT,
        Ok(group) => Smoothing(group.min(u64::from(Smoothing::BY_ANGLE.0 - 1)) as u32),
        Err(_) if group.eq_ignore_ascii_case("off") => Smoothing::FLAT,
        Err(_) => Smoothing::BY_ANGLE,
    }
}

/// Spaces separate libraries, but exporters also leave them in names, so only an extension ends a name.
fn library_names(arguments: &str) -> Vec<String> {
    let words: Vec<_> = arguments.split_inclusive(char::is_whitespace).collect();
    let ends_name = |word: &&str| word.trim_end().trim_end_matches('"').to_lowercase().ends_with(".mtl");
    words.split_inclusive(ends_name).map(|name| name.concat().trim().to_owned()).collect()
}
