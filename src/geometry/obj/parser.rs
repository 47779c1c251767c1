//! Runs tobj on an OBJ file's mended text, and collects its vertices.

use std::io::{self, BufReader, PipeWriter, Write};
use std::{panic, path::Path, thread};

use anyhow::{Result, anyhow, ensure};
use glam::DVec3;

use super::faces::Faces;
use super::lists::Lists;
use super::statement::for_each_statement;
use crate::geometry::weld::points_of;
use crate::geometry::{Importer, Vertex};

/// Half of what a pipe usually holds.
const BLOCK_BYTES: usize = 32 << 10;

/// This thread mends the text while another parses it.
pub fn read(importer: &Importer, path: &Path) -> Result<(Lists, Faces)> {
    let (reader, writer) = io::pipe()?;
    let parser = thread::spawn(|| {
        let options = tobj::LoadOptions { single_index: true, ..Default::default() };
        let mut reader = BufReader::with_capacity(BLOCK_BYTES, reader);
        tobj::load_obj_buf(&mut reader, &options, |_| Ok(Default::default()))
    });
    let mended = mend(importer, path, writer);
    let parsed = parser.join().unwrap_or_else(|panic| panic::resume_unwind(panic));
    let (lists, mut faces) = mended?;
    let (groups, _) = parsed.map_err(|error| anyhow!("{}: {error}", path.display()))?;

    let (origin, polygons, mut vertex_of) = (lists.origin(), &mut faces.polygons, Vec::new());
    polygons.vertices.reserve_exact(groups.iter().map(|group| group.mesh.positions.len() / 3).sum());
    for tobj::Model { mesh, .. } in groups {
        vertex_of.extend(mesh.indices.iter().map(|index| polygons.vertices.len() as u32 + index));
        polygons.vertices.extend((0..mesh.positions.len() / 3).map(|nth| Vertex {
            position: (entry(&mesh.positions, nth, 3) - origin).as_vec3(),
            normal: entry(&mesh.normals, nth, 3).normalize_or_zero().as_vec3(),
            uv: entry(&mesh.texcoords, nth, 2).truncate().as_vec2(),
            color: Vertex::WHITE,
        }));
    }
    for (&vertex, &color) in vertex_of.iter().zip(&faces.colors) {
        polygons.vertices[vertex as usize].color = color;
    }
    polygons.indices.iter_mut().for_each(|index| *index = vertex_of[*index as usize]);
    polygons.points = points_of(&polygons.vertices);
    Ok((lists, faces))
}

fn mend(importer: &Importer, path: &Path, mut pipe: PipeWriter) -> Result<(Lists, Faces)> {
    let (mut lists, mut faces, mut text) = (Lists::default(), Faces::default(), String::new());
    let mut send = |text: &mut String, least: usize| {
        if text.len() >= least {
            pipe.write_all(text.as_bytes())?;
            text.clear();
        }
        Ok(())
    };
    let progress = |share| importer.report(0.3 * share, "reading vertices");
    for_each_statement(importer.source, path, progress, |statement| {
        lists.mend(statement, &mut text)?;
        send(&mut text, BLOCK_BYTES)
    })?;
    ensure!(lists.faces > 0, "{}: has no faces", path.display());
    lists.add_blanks(&mut text);

    faces.polygons.faces.reserve_exact(lists.faces);
    faces.polygons.indices.reserve_exact(lists.triangles + 2 * lists.faces);
    let progress = |share| importer.report(0.3 + 0.3 * share, "reading faces");
    for_each_statement(importer.source, path, progress, |statement| {
        faces.mend(statement, &lists, &mut text)?;
        send(&mut text, BLOCK_BYTES)
    })?;
    send(&mut text, 0)?;
    ensure!(faces.polygons.faces.len() == lists.faces, "{}: changed while it was being read", path.display());
    Ok((lists, faces))
}

/// Zero if the file has no such list.
fn entry(numbers: &[f64], nth: usize, width: usize) -> DVec3 {
    let mut entry = [0.0; 3];
    if !numbers.is_empty() {
        entry[..width].copy_from_slice(&numbers[nth * width..][..width]);
    }
    entry.into()
}
