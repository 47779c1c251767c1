//! Reads an OBJ file's polygons, and the names of the materials and libraries it wants.

use std::{collections::HashMap, fmt::Write, path::Path};

use anyhow::{Result, anyhow, ensure};
use glam::{Vec2, Vec3};

use super::Vertex;
use super::polygons::{Face, Polygons, Smoothing};
use super::statement::{Statement, number, statements};

pub struct Obj {
    /// With texture coordinates still from the bottom left.
    pub polygons: Polygons,
    pub libraries: Vec<String>,
    /// Those that faces use. The name is empty for faces before any `usemtl`.
    pub materials: Vec<String>,
}

pub fn parse(path: &Path, text: &str, warnings: &mut Vec<String>) -> Result<Obj> {
    let path = path.display();
    let mut checker = Checker::new(text);
    for statement in statements(text) {
        checker.check(&statement).map_err(|error| anyhow!("{path}:{}: {error}", statement.line))?;
    }
    let Checker { plain, faces, libraries, materials, ignored, .. } = checker;
    ensure!(!faces.is_empty(), "{path}: has no faces");
    warnings.extend(ignored.iter().map(|(what, line)| format!("{path}:{line}: ignoring {what}")));

    let options = tobj::LoadOptions { single_index: true, ..Default::default() };
    let (models, _) = tobj::load_obj_buf(&mut plain.as_bytes(), &options, |_| Ok(Default::default()))
        .map_err(|error| anyhow!("{path}: {error}"))?;
    let corners = models.iter().flat_map(|model| corners(&model.mesh)).collect();
    Ok(Obj { polygons: Polygons { corners, faces }, libraries, materials })
}

fn corners(mesh: &tobj::Mesh) -> impl Iterator<Item = Vertex> {
    mesh.indices.iter().map(|&index| index as usize).map(|index| Vertex {
        position: Vec3::from_slice(&mesh.positions[3 * index..]),
        normal: Vec3::from_slice(&mesh.normals[3 * index..]).normalize_or_zero(),
        uv: Vec2::from_slice(&mesh.texcoords[2 * index..]),
    })
}

/// The lists that a corner's `v/vt/vn` indexes, in that order.
const LISTS: [&str; 3] = ["v", "vt", "vn"];

/// `tobj` misaligns attributes unless every corner has all three, so each list starts with a blank entry
/// for the corners that have none.
const BLANK_ENTRIES: &str = "v 0 0 0\nvt 0 0\nvn 0 0 0\n";
const BLANK: usize = 0;

/// Checks statements, rewrites them for `tobj`, and keeps what `tobj` would lose.
struct Checker {
    plain: String,
    /// The lists' lengths so far, which negative indices count back from.
    defined: [usize; 3],
    /// Their final lengths, since a face may come before its vertices.
    totals: [usize; 3],
    faces: Vec<Face>,
    libraries: Vec<String>,
    materials: Vec<String>,
    material_indices: HashMap<String, usize>,
    material: String,
    smoothing: Smoothing,
    /// Each kind of thing that will not be drawn, and the line of the first.
    ignored: Vec<(&'static str, usize)>,
}

impl Checker {
    fn new(text: &str) -> Self {
        let mut totals = [0; 3];
        for list in statements(text).filter_map(|statement| list_named(&statement.keyword)) {
            totals[list] += 1;
        }
        Self {
            plain: BLANK_ENTRIES.to_owned(),
            defined: [0; 3],
            totals,
            faces: Vec::new(),
            libraries: Vec::new(),
            materials: Vec::new(),
            material_indices: HashMap::new(),
            material: String::new(),
            smoothing: Smoothing::ByAngle,
            ignored: Vec::new(),
        }
    }

    fn check(&mut self, statement: &Statement) -> Result<()> {
        let Statement { line, keyword, arguments } = statement;
        if let Some(list) = list_named(keyword) {
            return self.entry(list, statement);
        }
        match keyword.as_str() {
            "f" => self.face(statement)?,
            "s" => self.smoothing = smoothing(arguments),
            "usemtl" => self.material.clone_from(arguments),
            "mtllib" => self.libraries.extend(library_names(arguments)),
            "o" | "g" => {}
            "p" | "l" => self.ignore("points and lines", *line),
            "cstype" | "curv" | "curv2" | "surf" => self.ignore("free-form curves and surfaces", *line),
            _ => self.ignore("unknown statements", *line),
        }
        Ok(())
    }

    fn entry(&mut self, list: usize, Statement { line, keyword, arguments }: &Statement) -> Result<()> {
        let mut words = arguments.split_whitespace();
        self.plain.push_str(keyword);
        for axis in 0..3 {
            let default = (keyword == "vt" && axis > 0).then_some("0");
            let word = words.next().or(default).ok_or_else(|| anyhow!("`{keyword}` has too few numbers"))?;
            number(word)?;
            self.plain.extend([" ", word]);
        }
        self.plain.push('\n');
        self.defined[list] += 1;
        // One more number is a weight, which only free-form surfaces use.
        match (keyword.as_str(), words.clone().count()) {
            ("v", 3 | 4) => self.ignore("vertex colours", *line),
            (_, extra) => ensure!(extra <= 1, "`{keyword}` has too many numbers"),
        }
        words.try_for_each(|word| number(word).map(drop))
    }

    fn face(&mut self, Statement { line, arguments, .. }: &Statement) -> Result<()> {
        let start = self.faces.last().map_or(0, |face| face.corners.end);
        let corners = start..start + arguments.split_whitespace().count();
        ensure!(corners.len() >= 3, "a face needs at least three corners");
        self.plain.push('f');
        for corner in arguments.split_whitespace() {
            let [position, uv, normal] = self.corner(corner, *line)?.map(|index| index + 1);
            write!(self.plain, " {position}/{uv}/{normal}")?;
        }
        self.plain.push('\n');

        let material = *self.material_indices.entry(self.material.clone()).or_insert_with(|| {
            self.materials.push(self.material.clone());
            self.materials.len() - 1
        });
        self.faces.push(Face { corners, material, smoothing: self.smoothing, line: *line });
        Ok(())
    }

    fn corner(&mut self, corner: &str, line: usize) -> Result<[usize; 3]> {
        let malformed = || anyhow!("`{corner:.40}` is not a corner such as 1, 1/2, 1//3 or 1/2/3");
        ensure!(!corner.starts_with('/') && corner.split('/').count() <= LISTS.len(), malformed());
        let mut indices = [BLANK; 3];
        for (list, word) in corner.split('/').enumerate().filter(|(_, word)| !word.is_empty()) {
            let written: isize = word.parse().map_err(|_| malformed())?;
            let (name, total) = (LISTS[list], self.totals[list]);
            if name != "v" && total == 0 {
                self.ignore("indices of texture coordinates or normals, as the file has none", line);
                continue;
            }
            let base = if written < 0 { self.defined[list] + 1 } else { 0 };
            indices[list] =
                base.checked_add_signed(written).filter(|index| (1..=total).contains(index)).ok_or_else(
                    || anyhow!("index {written} is outside the file's {total} `{name}` statements"),
                )?;
        }
        Ok(indices)
    }

    fn ignore(&mut self, what: &'static str, line: usize) {
        if self.ignored.iter().all(|&(known, _)| known != what) {
            self.ignored.push((what, line));
        }
    }
}

fn list_named(keyword: &str) -> Option<usize> {
    LISTS.iter().position(|&name| name == keyword)
}

fn smoothing(group: &str) -> Smoothing {
    match group.parse() {
        Ok(0) => Smoothing::Flat,
        Ok(group) => Smoothing::Group(group),
        Err(_) if group.eq_ignore_ascii_case("off") => Smoothing::Flat,
        Err(_) => Smoothing::ByAngle,
    }
}

/// Spaces separate libraries, but exporters also leave them in names, so only an extension ends a name.
fn library_names(arguments: &str) -> Vec<String> {
    let words: Vec<_> = arguments.split_inclusive(char::is_whitespace).collect();
    let ends_name = |word: &&str| word.trim_end().trim_end_matches('"').to_lowercase().ends_with(".mtl");
    words.split_inclusive(ends_name).map(|name| name.concat().trim().to_owned()).collect()
}
