//! Notices when a file that the world was made from is saved.

use std::collections::HashSet;
use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};

/// Polling also sees the editors that save by renaming, and folders on a network.
const INTERVAL: Duration = Duration::from_millis(250);

type Stamp = Option<(SystemTime, u64)>;

pub struct Watcher {
    files: Vec<PathBuf>,
    seen: Vec<Stamp>,
    has_changed: bool,
    last_look: Instant,
}

impl Watcher {
    pub fn new(files: &[PathBuf]) -> Self {
        Self { files: files.into(), seen: stamps(files), has_changed: false, last_look: Instant::now() }
    }

    /// Those that it already watches keep their stamps, so a save during a long load is not missed.
    pub fn add(&mut self, mut files: Vec<PathBuf>) {
        let mut known: HashSet<_> = self.files.iter().cloned().collect();
        files.retain(|file| known.insert(file.clone()));
        self.seen.extend(stamps(&files));
        self.files.extend(files);
    }

    /// True once after each change, when the files have come to rest: a save may take several writes.
    pub fn is_due(&mut self) -> bool {
        if self.last_look.elapsed() < INTERVAL {
            return false;
        }
        self.last_look = Instant::now();
        let before = std::mem::replace(&mut self.seen, stamps(&self.files));
        std::mem::replace(&mut self.has_changed, before != self.seen) && !self.has_changed
    }
}

fn stamps(files: &[PathBuf]) -> Vec<Stamp> {
    let stamp = |file: &PathBuf| file.metadata().and_then(|about| Ok((about.modified()?, about.len()))).ok();
    files.iter().map(stamp).collect()
}
