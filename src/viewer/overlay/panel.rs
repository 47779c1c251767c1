//! The overlay's one panel, from top to bottom.

use ash::vk::PresentModeKHR;
use clap::ValueEnum;
use egui::{Color32, Context, RichText, Ui};

use super::{BAD, CAUTION, Facts, GOOD, OwnCost, change_text, effects, graph, ms, scene};
use crate::frame::Preset;
use crate::measure::Verdict;
use crate::viewer::action::Action;
use crate::viewer::controls::KEYS;
use crate::viewer::history::Figures;

const WIDTH: f32 = 296.0;
const MARGIN: f32 = 8.0;
/// A frame that lasts this many times its work has been waiting for the display.
const HELD_BACK: f64 = 1.25;

pub(super) fn show(
    context: &Context,
    facts: &Facts,
    cost: OwnCost,
    notice: Option<&Result<String, String>>,
    actions: &mut Vec<Action>,
) {
    let frame = egui::Frame::new()
        .fill(Color32::from_rgba_unmultiplied(16, 19, 24, 228))
        .corner_radius(6)
        .inner_margin(MARGIN);
    let height = (context.content_rect().height() - 4.0 * MARGIN).max(0.0);
    egui::Area::new("panel".into()).fixed_pos([MARGIN; 2]).constrain(false).fade_in(false).show(
        context,
        |ui| {
            frame.show(ui, |ui| {
                ui.set_width(WIDTH);
                ui.set_max_height(height);
                verdict(ui, facts);
                egui::ScrollArea::vertical().show(ui, |ui| {
                    graph::show(ui, facts);
                    warning(ui, facts);
                    effects::show(ui, facts, actions);
                    last_change(ui, facts);
                    ui.separator();
                    scene::show(ui, facts, actions);
                    ui.separator();
                    settings(ui, facts, actions);
                    match notice {
                        Some(Ok(text)) => drop(ui.colored_label(GOOD, text)),
                        Some(Err(text)) => drop(ui.colored_label(BAD, text)),
                        None => {}
                    }
                    ui.separator();
                    footer(ui, facts, cost);
                });
            });
        },
    );
}

fn verdict(ui: &mut Ui, facts: &Facts) {
    let Some(figures) = &facts.history.figures else {
        ui.heading("Measuring");
        ui.label(" ");
        ui.label(" ");
        return;
    };
    let (frame, budget_ms) = (figures.frame, facts.budget_ms);
    let verdict = RichText::new(Verdict { frame_ms: frame.median, budget_ms }.to_string());
    ui.heading(verdict.color(if frame.median <= budget_ms { GOOD } else { BAD }));
    ui.label(format!(
        "median {} ms, p99 {} ms, {:.0} fps",
        ms(frame.median),
        ms(frame.p99),
        1e3 / figures.wall.mean
    ));
    ui.label(bound(figures));
}

fn bound(figures: &Figures) -> String {
    let cpu = ms(figures.cpu_ms);
    match figures.gpu_ms {
        Some(gpu) if gpu >= figures.cpu_ms => format!("GPU-bound: GPU {} ms, CPU {cpu} ms", ms(gpu)),
        Some(gpu) => format!("CPU-bound: CPU {cpu} ms, GPU {} ms", ms(gpu)),
        None if HELD_BACK * figures.cpu_ms > figures.wall.median => format!("CPU-bound: CPU {cpu} ms"),
        None => format!("Not CPU-bound: CPU {cpu} ms"),
    }
}

/// Always one line, so that the rows never move under the pointer.
fn warning(ui: &mut Ui, facts: &Facts) {
    let has_vsync = facts.present_mode == PresentModeKHR::FIFO;
    let presenting_ms = facts.overlay_gpu_ms.unwrap_or(0.0) + facts.copy_gpu_ms.unwrap_or(0.0);
    let warning = facts.history.figures.as_ref().and_then(|figures| match figures.gpu_ms {
        None if has_vsync => Some("No GPU timer: vsync may set these times. Press V."),
        None => Some("No GPU timer: only whole frames are timed."),
        Some(_) if has_vsync && figures.wall.median > HELD_BACK * (figures.frame.median + presenting_ms) => {
            Some("Vsync idles the GPU, so times may read high. Press V.")
        }
        Some(_) => None,
    });
    let usual = RichText::new("A frame's time is the GPU's or the CPU's, the longer.").weak();
    ui.add(
        egui::Label::new(warning.map_or(usual, |text| RichText::new(text).color(CAUTION)).small()).truncate(),
    );
}

fn last_change(ui: &mut Ui, facts: &Facts) {
    // The lines are always there, so that nothing moves under the pointer.
    ui.horizontal(|ui| match &facts.history.change {
        None => drop(ui.weak("Switch an effect to see what that changes.")),
        Some(change) => {
            ui.label(format!("{}:", change.what));
            let Some(estimate) = change.ms else { return drop(ui.weak("measuring")) };
            ui.label(change_text(estimate));
            ui.label(estimate.margin.map_or("ms".into(), |margin| format!("± {} ms", ms(margin))))
                .on_hover_text(
                    "A moving camera adds its own change: pause with P. `headroom ablate` is exact.",
                );
        }
    });
    ui.horizontal(|ui| {
        let pass = facts.history.change.as_ref().and_then(|change| change.most_changed_pass());
        ui.weak(pass.map(|(label, _)| format!("most in {label}:")).unwrap_or_default());
        if let Some((_, estimate)) = pass {
            ui.label(change_text(estimate));
            ui.label("ms");
        }
    });
}

fn settings(ui: &mut Ui, facts: &Facts, actions: &mut Vec<Action>) {
    let settings = facts.renderer.settings();
    ui.horizontal(|ui| {
        ui.weak("Preset");
        for &preset in Preset::value_variants() {
            if ui
                .selectable_label(settings.preset == preset && settings.is_pure(), preset.to_string())
                .clicked()
            {
                actions.push(Action::Preset(preset));
            }
        }
    });
    ui.horizontal(|ui| {
        ui.weak("Present");
        for &mode in facts.present_modes {
            let name = if mode == PresentModeKHR::FIFO {
                "vsync".into()
            } else {
                format!("{mode:?}").to_lowercase()
            };
            if ui.selectable_label(facts.present_mode == mode, name).clicked() {
                actions.push(Action::PresentMode(mode));
            }
        }
    });
    if ui
        .button("Save settings")
        .on_hover_text("To a new file in the current folder, for --settings")
        .clicked()
    {
        actions.push(Action::SaveSettings);
    }
}

fn footer(ui: &mut Ui, facts: &Facts, cost: OwnCost) {
    let (gpu, size) = (&facts.renderer.gpu, facts.renderer.output().size());
    let [on_gpu, on_cpu] = [cost.gpu_ms, cost.cpu_ms].map(|cost| cost.map_or("-".into(), ms));
    let mebibytes = gpu.memory_bytes() >> 20;
    ui.add(egui::Label::new(RichText::new(&gpu.adapter.name).small().weak()).truncate());
    ui.label(
        RichText::new(format!("{}x{}, {mebibytes} MiB of device memory", size.x, size.y)).small().weak(),
    );
    ui.label(
        RichText::new(format!("This overlay, not counted: GPU {on_gpu} ms, CPU {on_cpu} ms")).small().weak(),
    );
    ui.collapsing("Keys (H hides this)", |ui| {
        egui::Grid::new("keys").min_row_height(14.0).show(ui, |ui| {
            for (keys, meaning) in KEYS {
                ui.label(RichText::new(*keys).small().strong());
                ui.label(RichText::new(*meaning).small());
                ui.end_row();
            }
        });
    });
}
