//! Finds and reads files, on disk or inside the binary, whichever system wrote them.

use std::{
    borrow::Cow,
    fs, io,
    path::{Component, Path, PathBuf},
};

use anyhow::{Result, anyhow};
use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_16BE, UTF_16LE};
use encoding_rs::{WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use include_dir::Dir;

#[derive(Clone, Copy)]
pub enum Source {
    Disk,
    Embedded(&'static Dir<'static>),
}

impl Source {
    /// Reads UTF-8, UTF-16 or Windows-1252, without the byte-order mark and with `\n` for every line end.
    pub fn read_text(self, path: &Path) -> Result<String> {
        Ok(decode(&self.read(path)?).replace("\r\n", "\n").replace('\r', "\n"))
    }

    pub(super) fn read(self, path: &Path) -> Result<Cow<'static, [u8]>> {
        let bytes = match self {
            Self::Disk => fs::read(path).map(Cow::Owned),
            Self::Embedded(root) => root
                .get_file(without_dots(path))
                .map(|file| Cow::Borrowed(file.contents()))
                .ok_or(io::ErrorKind::NotFound.into()),
        };
        bytes.map_err(|error| anyhow!("cannot read {}: {error}", path.display()))
    }

    /// The file that `referrer` means by `name`, which was a path on its author's machine: it may have
    /// backslashes, folders that were not copied, another letter case or another code page.
    pub(super) fn find(self, referrer: &Path, name: &str) -> Option<PathBuf> {
        let folder = referrer.parent()?;
        spellings(name.trim_matches('"')).find_map(|name| {
            let name = name.replace('\\', "/");
            let tails = name.match_indices('/').map(|(slash, _)| &name[slash + 1..]);
            std::iter::once(name.as_str()).chain(tails).find_map(|tail| self.find_in_any_case(folder, tail))
        })
    }

    /// The same for every path to one file.
    pub(super) fn identity(self, path: &Path) -> PathBuf {
        match self {
            Self::Disk => fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()),
            Self::Embedded(_) => without_dots(path),
        }
    }

    fn find_in_any_case(self, folder: &Path, name: &str) -> Option<PathBuf> {
        let exact = folder.join(name);
        if self.is_file(&exact) {
            return Some(exact);
        }
        let found = name.to_lowercase().split('/').try_fold(folder.to_owned(), |folder, step| match step {
            "" | "." | ".." => Some(folder.join(step)),
            _ => {
                self.list(&folder)?.into_iter().filter(|entry| file_name(entry).to_lowercase() == step).min()
            }
        });
        found.filter(|path| self.is_file(path))
    }

    fn is_file(self, path: &Path) -> bool {
        match self {
            Self::Disk => path.is_file(),
            Self::Embedded(root) => root.get_file(without_dots(path)).is_some(),
        }
    }

    fn list(self, folder: &Path) -> Option<Vec<PathBuf>> {
        Some(match self {
            Self::Disk => {
                // The folder of a bare file name is empty, which `read_dir` does not take for `.`.
                let entries = fs::read_dir(folder.join(".")).ok()?;
                entries.flatten().map(|entry| folder.join(entry.file_name())).collect()
            }
            Self::Embedded(root) => {
                let folder = without_dots(folder);
                let folder = if folder == root.path() { root } else { root.get_dir(folder)? };
                folder.entries().iter().map(|entry| entry.path().to_owned()).collect()
            }
        })
    }
}

pub fn file_name(path: &Path) -> Cow<'_, str> {
    path.file_name().unwrap_or_default().to_string_lossy()
}

/// Embedded files are looked up by their literal path, with no file system to resolve `.` and `..`.
fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if plain.pop() => {}
            other => plain.push(other),
        }
    }
    plain
}

fn decode(bytes: &[u8]) -> String {
    let (encoding, bytes) = match (Encoding::for_bom(bytes), bytes) {
        (Some((encoding, mark)), _) => (Some(encoding), &bytes[mark..]),
        (None, [1..=127, 0, ..]) => (Some(UTF_16LE), bytes),
        (None, [0, 1..=127, ..]) => (Some(UTF_16BE), bytes),
        (None, _) => (None, bytes),
    };
    if let Some(encoding) = encoding {
        return encoding.decode_without_bom_handling(bytes).0.into_owned();
    }
    // Line by line, so that one legacy comment does not garble the UTF-8 names around it.
    let lines = bytes.split_inclusive(|&byte| byte == b'\n').map(|line| match str::from_utf8(line) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(line).0,
    });
    lines.collect()
}

/// A file does not say which code page it is in. Windows-1252 keeps every byte, so a name read in it can
/// be read again in the others, until one spelling is a file that exists.
fn spellings(name: &str) -> impl Iterator<Item = String> {
    let (bytes, _, was_unicode) = WINDOWS_1252.encode(name);
    let may_be_misread = !name.is_ascii() && !was_unicode;
    let others = [WINDOWS_1250, WINDOWS_1251, SHIFT_JIS, GBK, BIG5, EUC_KR]
        .into_iter()
        .filter(move |_| may_be_misread)
        .map(move |encoding| encoding.decode_without_bom_handling(&bytes).0.into_owned());
    std::iter::once(name.to_owned()).chain(others)
}
