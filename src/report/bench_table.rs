//! A bench as text.

use super::table::Align::{Left, Right};
use super::table::table;
use crate::measure::{BenchReport, Stat, Verdict};

pub fn bench_table(report: &BenchReport) -> String {
    [heading(report), effects(report), frames(report), verdict(report)].join("\n")
}

fn heading(report: &BenchReport) -> String {
    let BenchReport { device, workload, .. } = report;
    let software = if device.software { ", a software driver" } else { "" };
    let frames = report.frame.wall_ms.map_or(0, |wall| wall.samples);
    let stops = match (workload.stops.len(), workload.stops_planned) {
        (1, 1) => format!("from {} s", workload.stops[0].time),
        (made, planned) if made == planned => format!("at {made} stops"),
        (made, planned) => format!("at {made} of {planned} stops, as time ran out"),
    };
    format!(
        "{} ({}{software})\n{}, camera {}, {}x{}, preset {}: {frames} frames {stops}; {:.0} MiB of device memory\n",
        device.name,
        device.driver,
        workload.scene,
        workload.camera,
        workload.size.x,
        workload.size.y,
        report.settings.preset,
        report.memory.device_bytes as f64 / f64::from(1 << 20),
    )
}

fn effects(report: &BenchReport) -> String {
    let Some(gpu) = report.frame.gpu_ms else {
        return "This device gave no valid timestamps, so only whole frames are timed, by the wall clock.\n"
            .into();
    };
    let mut rows = vec![["effect", "mean ms", "p95", "share", "passes, mean ms"].map(String::from)];
    for (effect, stat) in report.effects.iter().filter_map(|effect| Some((effect, effect.gpu_ms?))) {
        let passes = effect
            .passes
            .iter()
            .filter_map(|pass| Some(format!("{} {}", pass.name, ms(pass.gpu_ms?.mean, gpu))));
        let share = format!("{:.0}%", 100.0 * stat.mean / gpu.mean.max(f64::MIN_POSITIVE));
        rows.push([
            effect.name.into(),
            ms(stat.mean, gpu),
            ms(stat.p95, gpu),
            share,
            passes.collect::<Vec<_>>().join(", "),
        ]);
    }
    let mut text = table([Left, Right, Right, Right, Left], &rows);
    let dropped = report.frame.wall_ms.map_or(0, |wall| wall.samples - gpu.samples);
    if dropped > 0 {
        text += &format!("Faulty timestamps left {dropped} of the frames out of the GPU's figures.\n");
    }
    text
}

fn frames(report: &BenchReport) -> String {
    let mut rows = vec![["frame", "mean ms", "median", "p95", "p99", "max"].map(String::from)];
    for (name, stat) in
        [("GPU", report.frame.gpu_ms), ("CPU", report.frame.cpu_ms), ("wall clock", report.frame.wall_ms)]
    {
        if let Some(stat) = stat {
            let [mean, median, p95, p99, max] =
                [stat.mean, stat.median, stat.p95, stat.p99, stat.max].map(|v| ms(v, stat));
            rows.push([name.into(), mean, median, p95, p99, max]);
        }
    }
    table([Left, Right, Right, Right, Right, Right], &rows)
}

fn verdict(report: &BenchReport) -> String {
    let Some(wall) = report.frame.wall_ms else { return "No frame was measured.\n".into() };
    let verdict = |frame_ms| Verdict { frame_ms, budget_ms: report.budget_ms };
    let slowest = report.slowest_stop().filter(|_| report.workload.stops.len() > 1);
    let slowest =
        slowest.map(|(time, median)| format!("At the slowest stop, --time {time}: {}\n", verdict(median)));
    format!(
        "{}By the median frame on the wall clock:\n{}\n",
        slowest.unwrap_or_default(),
        verdict(wall.median)
    )
}

/// With as many decimals as suit the size of the whole.
fn ms(value: f64, whole: Stat) -> String {
    let decimals = if whole.mean < 50.0 { 2 } else { 1 };
    format!("{value:.decimals$}")
}
