//! A bench as text and as a page.

use super::Report;
use super::html::{Bar, Page, Stack, bars, frame_times, stacks};
use super::table::Align::{Left, Right};
use super::table::table;
use super::words::{self, Digits};
use crate::measure::{BenchReport, Estimate, Run, Verdict};

impl Report for BenchReport {
    fn run(&self) -> Option<&Run> {
        Some(&self.run)
    }

    fn text(&self) -> String {
        let heading = words::heading(&self.run, &format!("; {}", memory(self)));
        [heading, effects(self), frames(self), verdict(self)].join("\n")
    }

    fn page(&self) -> Page {
        let (samples, digits): (Vec<_>, _) = (self.run.samples.frames.iter().collect(), digits(self));
        let costs = self.effects.iter().filter_map(|effect| {
            let estimate = Estimate::within(effect.gpu_ms?.mean, effect.ci95_ms);
            Some(Bar::of_effect(effect.name, estimate, digits.estimate(estimate) + " ms"))
        });
        let headline = self.frame.wall_ms.map(|wall| judge(self, wall.median));
        let remarks =
            [basis(self).trim_end_matches(':').to_owned(), memory(self)].into_iter().chain(slowest(self));
        Page::new(headline.unwrap_or_default(), remarks.chain(words::timer_trouble(&self.run)).collect())
            .with(
                "The frame against the budget",
                stacks(&[Stack::of("mean frame", &samples)], self.run.budget_ms),
            )
            .with("Each effect's timer, with its 95% interval", bars(&costs.collect::<Vec<_>>(), None))
            .with("Frame times", frame_times(&samples, self.run.budget_ms))
    }
}

fn digits(report: &BenchReport) -> Digits {
    Digits::for_frame(report.frame.wall_ms.map_or(0.0, |wall| wall.mean))
}

fn memory(report: &BenchReport) -> String {
    format!("{:.0} MiB of device memory", report.memory.device_bytes as f64 / f64::from(1 << 20))
}

fn effects(report: &BenchReport) -> String {
    let (digits, trouble) = (digits(report), words::lines(words::timer_trouble(&report.run).as_slice()));
    let Some(gpu) = report.frame.gpu_ms else { return trouble };
    let mut rows = vec![["effect", "mean ms", "±", "p95", "share", "passes, mean ms"].map(String::from)];
    for (effect, stat) in report.effects.iter().filter_map(|effect| Some((effect, effect.gpu_ms?))) {
        let passes = effect.passes.iter();
        let passes =
            passes.filter_map(|pass| Some(format!("{} {}", pass.name, digits.ms(pass.gpu_ms?.mean))));
        rows.push([
            effect.name.into(),
            digits.ms(stat.mean),
            digits.maybe(Estimate::within(stat.mean, effect.ci95_ms).margin),
            digits.ms(stat.p95),
            format!("{:.0}%", 100.0 * stat.mean / gpu.mean.max(f64::MIN_POSITIVE)),
            passes.collect::<Vec<_>>().join(", "),
        ]);
    }
    table([Left, Right, Right, Right, Right, Left], &rows) + &trouble
}

fn frames(report: &BenchReport) -> String {
    let mut rows = vec![["frame", "mean ms", "median", "p95", "p99", "max"].map(String::from)];
    for (name, stat) in
        [("GPU", report.frame.gpu_ms), ("CPU", report.frame.cpu_ms), ("wall clock", report.frame.wall_ms)]
    {
        if let Some(stat) = stat {
            let [mean, median, p95, p99, max] = [stat.mean, stat.median, stat.p95, stat.p99, stat.max]
                .map(|ms| Digits::for_frame(stat.mean).ms(ms));
            rows.push([name.into(), mean, median, p95, p99, max]);
        }
    }
    table([Left, Right, Right, Right, Right, Right], &rows)
}

fn judge(report: &BenchReport, frame_ms: f64) -> String {
    Verdict { frame_ms, budget_ms: report.run.budget_ms }.to_string()
}

fn slowest(report: &BenchReport) -> Option<String> {
    let (time, median) = report.slowest_stop().filter(|_| report.run.workload.stops.len() > 1)?;
    Some(format!("At the slowest stop, --time {time}: {}", judge(report, median)))
}

fn basis(report: &BenchReport) -> String {
    let margin = Estimate::within(0.0, report.headroom_ci95_ms).margin;
    let margin = margin.map(|margin| format!(", to within {} ms", digits(report).ms(margin)));
    format!("By the median frame on the wall clock{}:", margin.unwrap_or_default())
}

fn verdict(report: &BenchReport) -> String {
    let Some(wall) = report.frame.wall_ms else { return "No frame was measured.\n".into() };
    words::lines(
        &slowest(report).into_iter().chain([basis(report), judge(report, wall.median)]).collect::<Vec<_>>(),
    )
}
