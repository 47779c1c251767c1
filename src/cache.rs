//! Files in the user's cache folder, which keep what is slow to make. A run never fails for want of one.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use xxhash_rust::xxh3::xxh3_64;

pub fn folder(name: &str) -> Option<PathBuf> {
    Some(dirs::cache_dir()?.join("headroom").join(name))
}

/// A file begins with a checksum, so that a damaged one counts as missing.
pub fn load(file: &Path) -> Option<Vec<u8>> {
    let bytes = fs::read(file).ok()?;
    let (sum, data) = bytes.split_first_chunk()?;
    (*sum == xxh3_64(data).to_le_bytes()).then(|| data.to_vec())
}

/// By a rename, because another run may be reading it.
pub fn save(file: &Path, data: &[u8]) -> io::Result<()> {
    let folder = file.parent().ok_or(io::ErrorKind::NotFound)?;
    fs::create_dir_all(folder)?;
    let mut draft = tempfile::NamedTempFile::new_in(folder)?;
    draft.write_all(&xxh3_64(data).to_le_bytes())?;
    draft.write_all(data)?;
    draft.persist(file).map(drop).map_err(|failure| failure.error)
}

/// Deletes a folder's oldest files until the rest fit.
pub fn trim(folder: &Path, most_bytes: u64) -> io::Result<()> {
    let described = |entry: fs::DirEntry| {
        let metadata = entry.metadata().ok()?;
        Some((metadata.modified().ok()?, metadata.len(), entry.path()))
    };
    let mut files: Vec<_> = fs::read_dir(folder)?.flatten().filter_map(described).collect();
    files.sort();
    let mut kept = 0;
    for (_, bytes, path) in files.into_iter().rev() {
        kept += bytes;
        if kept > most_bytes {
            fs::remove_file(path)?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::time::{Duration, UNIX_EPOCH};

    use super::*;

    #[test]
    fn only_a_whole_file_is_loaded() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("new/cache.bin");
        assert_eq!(load(&file), None);
        save(&file, b"pipelines").unwrap();
        assert_eq!(load(&file).unwrap(), b"pipelines");
        let whole = fs::read(&file).unwrap();
        for length in 0..whole.len() {
            fs::write(&file, &whole[..length]).unwrap();
            assert_eq!(load(&file), None, "cut to {length} bytes");
        }
    }

    #[test]
    fn trimming_keeps_the_newest_files() {
        let folder = tempfile::tempdir().unwrap();
        let files = [20, 30, 10].map(|seconds| {
            let path = folder.path().join(seconds.to_string());
            let mut file = fs::File::create(&path).unwrap();
            file.write_all(&[0; 100]).unwrap();
            file.set_modified(UNIX_EPOCH + Duration::from_secs(seconds)).unwrap();
            path
        });
        trim(folder.path(), 250).unwrap();
        assert_eq!(files.map(|file| file.exists()), [true, true, false]);
    }
}
