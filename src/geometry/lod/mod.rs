//! Discrete levels of detail (LODs): `split` cuts large meshes into chunks, and `simplify` makes their LODs.

mod coverage;
mod groups;
mod kept;
mod normals;
mod simplify;
mod split;
mod thinning;

use std::{
    num::NonZero,
    ops::Range,
    sync::atomic::{AtomicUsize, Ordering},
    sync::mpsc,
    thread,
};

use super::limits::MAX_INSTANCES;
use super::{Mesh, Model, Node};
use kept::KeptLods;
use split::Partition;

/// A larger mesh is split, so that its near and far ends are culled, and choose their LOD, separately.
const MAX_CHUNK_TRIANGLES: usize = 32_768;
/// If it is placed only once, it is split further: into up to `PREFERRED_CHUNKS`, of no less than this.
const MIN_CHUNK_TRIANGLES: usize = 4096;
const PREFERRED_CHUNKS: usize = 32;

/// Replaces each mesh with one or more chunks that have LODs, and repeats nodes to match. Vertices are
/// renumbered, and every mesh must have triangles. `progress` gets the fraction done, on the calling thread.
pub fn generate_lods(models: &mut [&mut Model], progress: &dyn Fn(f64)) {
    let partitions: Vec<_> = models.iter().map(|model| partitions(model)).collect();
    let cut_out = |model: &Model| model.materials.iter().map(|material| !material.is_opaque()).collect();
    let cut_outs: Vec<Vec<_>> = models.iter().map(|model| cut_out(model)).collect();
    let mut jobs = Vec::new();
    for (partitions, is_cut_out) in partitions.iter().zip(&cut_outs) {
        jobs.extend(
            partitions.iter().flat_map(|partition| {
                (0..partition.chunks()).map(move |chunk| (partition, chunk, is_cut_out))
            }),
        );
    }
    let kept = KeptLods::open(
        models.iter().flat_map(|model| &model.meshes).map(|mesh| mesh.triangles().len()).sum(),
    );
    let mut meshes = in_parallel(&jobs, progress, |(partition, chunk, is_cut_out)| {
        kept.get(partition.chunk(*chunk), is_cut_out)
    })
    .into_iter();

    let chunks: Vec<_> = partitions.iter().map(|partitions| chunk_numbers(partitions)).collect();
    for (model, chunks) in models.iter_mut().zip(chunks) {
        let nodes = model
            .nodes
            .iter()
            .flat_map(|&node| chunks[node.mesh].clone().map(move |mesh| Node { mesh, ..node }));
        model.nodes = nodes.collect();
        model.meshes = meshes.by_ref().take(chunks.last().map_or(0, |last| last.end)).collect();
    }
}

/// For each mesh, the numbers of the meshes that replace it.
fn chunk_numbers(partitions: &[Partition]) -> Vec<Range<usize>> {
    let advance = |end: &mut usize, partition: &Partition| {
        Some(std::mem::replace(end, *end + partition.chunks())..*end)
    };
    partitions.iter().scan(0, advance).collect()
}

/// Splits each mesh as finely as the limit on instances allows.
fn partitions(model: &Model) -> Vec<Partition<'_>> {
    let mut uses = vec![0; model.meshes.len()];
    model.nodes.iter().for_each(|node| uses[node.mesh] += 1);
    let mut spare_nodes = MAX_INSTANCES.saturating_sub(model.nodes.len());
    let partitions = model.meshes.iter().zip(uses).map(|(mesh, uses)| {
        let triangles = mesh.triangles().len();
        let finer = if triangles > MAX_CHUNK_TRIANGLES && uses == 1 {
            PREFERRED_CHUNKS.min(triangles / MIN_CHUNK_TRIANGLES)
        } else {
            1
        };
        let chunks =
            triangles.div_ceil(MAX_CHUNK_TRIANGLES).max(finer).clamp(1, 1 + spare_nodes / uses.max(1));
        spare_nodes -= (chunks - 1) * uses;
        Partition::new(mesh, chunks)
    });
    partitions.collect()
}

/// The results in the order of the jobs, whichever thread did each.
fn in_parallel<Job: Sync>(
    jobs: &[Job],
    progress: &dyn Fn(f64),
    work: impl Fn(&Job) -> Mesh + Sync,
) -> Vec<Mesh> {
    let next = AtomicUsize::new(0);
    let mut results = Vec::with_capacity(jobs.len());
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for _ in 0..thread::available_parallelism().map_or(1, NonZero::get).min(jobs.len()) {
            let (sender, next, work) = (sender.clone(), &next, &work);
            scope.spawn(move || {
                loop {
                    let index = next.fetch_add(1, Ordering::Relaxed);
                    if jobs.get(index).is_none_or(|job| sender.send((index, work(job))).is_err()) {
                        break;
                    }
                }
            });
        }
        drop(sender);
        for result in receiver {
            results.push(result);
            progress(results.len() as f64 / jobs.len() as f64);
        }
    });
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, mesh)| mesh).collect()
}
