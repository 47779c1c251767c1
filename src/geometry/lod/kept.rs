//! Keeps each chunk's LODs in the cache folder, since making them is most of the time that loading takes.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use xxhash_rust::xxh3::Xxh3;

use super::simplify::with_lods;
use super::split::Chunk;
use crate::cache;
use crate::geometry::Mesh;

const MOST_BYTES: u64 = 512 << 20;
/// A larger scene would push its own first chunks out.
const MOST_TRIANGLES: usize = 4_000_000;
/// A smaller chunk is not worth a file.
const FEWEST_TRIANGLES: usize = 256;

/// What decides the result and its layout. It is part of every key, so an edit leaves no stale file in use.
const SOURCES: [&str; 8] = [
    include_str!("coverage.rs"),
    include_str!("groups.rs"),
    include_str!("normals.rs"),
    include_str!("simplify.rs"),
    include_str!("thinning.rs"),
    include_str!("../extras.rs"),
    include_str!("../model.rs"),
    include_str!("../weld.rs"),
];

pub struct KeptLods {
    folder: Option<PathBuf>,
    has_grown: AtomicBool,
}

impl KeptLods {
    /// For a scene of so many triangles.
    pub fn open(triangles: usize) -> Self {
        Self {
            folder: cache::folder("lods").filter(|_| triangles <= MOST_TRIANGLES),
            has_grown: false.into(),
        }
    }

    /// What `with_lods` gives.
    pub fn get(&self, chunk: Chunk, is_cut_out: &[bool]) -> Mesh {
        let Some(file) = self.file_for(&chunk, is_cut_out) else { return with_lods(chunk, is_cut_out) };
        cache::load(&file).and_then(|bytes| postcard::from_bytes(&bytes).ok()).unwrap_or_else(|| {
            let mesh = with_lods(chunk, is_cut_out);
            let is_saved = postcard::to_stdvec(&mesh).is_ok_and(|bytes| cache::save(&file, &bytes).is_ok());
            self.has_grown.fetch_or(is_saved, Ordering::Relaxed);
            mesh
        })
    }

    fn file_for(&self, chunk: &Chunk, is_cut_out: &[bool]) -> Option<PathBuf> {
        let folder = self.folder.as_ref().filter(|_| chunk.triangles.len() >= FEWEST_TRIANGLES)?;
        let mut key = Xxh3::new();
        SOURCES.iter().for_each(|source| key.update(source.as_bytes()));
        key.update(&postcard::to_stdvec(&(chunk, is_cut_out)).ok()?);
        Some(folder.join(format!("{:032x}", key.digest128())))
    }
}

impl Drop for KeptLods {
    fn drop(&mut self) {
        if let Some(folder) = self.folder.as_ref().filter(|_| *self.has_grown.get_mut()) {
            let _ = cache::trim(folder, MOST_BYTES);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::geometry::lod::split::Partition;
    use crate::geometry::shapes::Shape;

    #[test]
    fn kept_lods_are_those_that_would_be_made_whatever_happens_to_the_files() {
        let folder = tempfile::tempdir().unwrap();
        let kept = KeptLods { folder: Some(folder.path().into()), has_grown: false.into() };
        let ball =
            "kind = 'revolution'\nprofile = [[0, -1], [1.3, -1], [1.3, 1], [0, 1]]\nsides = 24\nsteps = 12";
        let mut mesh = toml::from_str::<Shape>(ball).unwrap().mesh().unwrap();
        let is_right = |mesh: &Mesh, is_cut_out| {
            let chunk = || Partition::new(mesh, 1).chunk(0);
            let [got, made] = [kept.get(chunk(), &[is_cut_out]), with_lods(chunk(), &[is_cut_out])];
            postcard::to_stdvec(&got) == postcard::to_stdvec(&made)
        };
        let files =
            || Vec::from_iter(fs::read_dir(folder.path()).unwrap().map(|entry| entry.unwrap().path()));

        assert!(is_right(&mesh, false) && kept.has_grown.swap(false, Ordering::Relaxed));
        assert!(is_right(&mesh, false) && !kept.has_grown.load(Ordering::Relaxed), "it was made again");
        fs::write(&files()[0], "not what was saved").unwrap();
        assert!(is_right(&mesh, false) && is_right(&mesh, true));
        mesh.vertices[40].position.x += 1e-3;
        assert!(is_right(&mesh, false));
        assert_eq!(files().len(), 3);
    }
}
