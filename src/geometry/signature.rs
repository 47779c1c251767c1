//! Recognises common wrong formats by their magic bytes, so that an error can say what a file really is.

use anyhow::{Error, anyhow};

const SIGNATURES: [(&[u8], &str); 19] = [
    (b"version https://git-lfs", "a Git LFS pointer; `git lfs pull` fetches the real file"),
    (b"<!doctype html", "a web page, perhaps from a failed download"),
    (b"<html", "a web page, perhaps from a failed download"),
    (b"<?xml", "an XML document"),
    (b"PK\x03\x04", "a ZIP archive; unpack it first"),
    (b"\x1f\x8b", "a gzip archive; unpack it first"),
    (b"Rar!", "a RAR archive; unpack it first"),
    (b"7z\xbc\xaf", "a 7-Zip archive; unpack it first"),
    (b"Kaydara FBX", "an FBX model; export it as glTF or OBJ"),
    (b"; FBX", "an FBX model; export it as glTF or OBJ"),
    (b"BLENDER", "a Blender project; export it as glTF or OBJ"),
    (b"ply", "a PLY model; export it as glTF or OBJ"),
    (b"solid", "an STL model; export it as glTF or OBJ"),
    (b"\x64\x86", "a compiler's object file"),
    (b"\x4c\x01", "a compiler's object file"),
    (b"\x7fELF", "a compiler's object file"),
    (b"DDS ", "a DDS texture; convert it to PNG"),
    (b"\xabKTX 11", "a KTX texture; convert it to KTX2 or PNG"),
    (b"8BPS", "a Photoshop document; convert it to PNG"),
];

/// The reason why a file that starts with `head` could not be read, if its signature gives one.
pub fn mistaken_format(head: &[u8]) -> Option<Error> {
    let head = head.trim_ascii_start();
    let matches = |start: &[u8]| head.get(..start.len()).is_some_and(|head| head.eq_ignore_ascii_case(start));
    SIGNATURES.iter().find(|(start, _)| matches(start)).map(|(_, what)| anyhow!("it is {what}"))
}
