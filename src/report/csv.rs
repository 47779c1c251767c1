//! A row for each measured frame.

use anyhow::Result;

use crate::measure::{Run, labels_in, owners_in};

pub fn csv(run: &Run) -> Result<Vec<u8>> {
    let (frames, variants) = (&run.samples.frames, &run.samples.variants);
    let (owners, labels) = (owners_in(frames), labels_in(frames));
    let mut writer = csv::Writer::from_writer(Vec::new());
    let header = (["frame", "variant", "time", "wall_ms", "cpu_ms", "gpu_ms"].into_iter().map(String::from))
        .chain(owners.iter().map(|owner| format!("{owner}_ms")))
        .chain(labels.iter().map(|label| format!("{label}_ms")))
        .chain(["scene", "camera", "device", "partial"].map(String::from));
    writer.write_record(header)?;

    let conditions = [&run.workload.scene, &run.workload.camera, &run.device.name, &run.partial.to_string()]
        .map(|t| inert(t));
    for (index, sample) in frames.iter().enumerate() {
        let numbers = ([Some(sample.time), Some(sample.wall_ms), Some(sample.cpu_ms), sample.gpu_ms()]
            .into_iter())
        .chain(owners.iter().map(|owner| sample.effect_ms(owner)))
        .chain(labels.iter().map(|&label| sample.pass_ms(label)))
        .map(|number| number.map(|number| format!("{number:.6}")).unwrap_or_default());
        let first = [index.to_string(), variants.get(index).cloned().unwrap_or_default()];
        writer.write_record(first.into_iter().chain(numbers).chain(conditions.clone()))?;
    }
    Ok(writer.into_inner()?)
}

/// A spreadsheet would run a cell that begins like a formula; an apostrophe before it keeps it text.
fn inert(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    if is_formula { format!("'{text}") } else { text.into() }
}
