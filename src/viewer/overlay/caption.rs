//! Text that shows even while the panel is hidden: the scene's caption, and a mistake in a saved file.

use egui::{Align2, Color32, Context, RichText};

use super::BAD;

pub(super) fn show(context: &Context, caption: Option<&str>, mistake: Option<&str>) {
    let window = context.content_rect();
    let size = (window.height() / 28.0).clamp(14.0, 40.0).round();
    let text = match (mistake, caption) {
        (Some(mistake), _) => RichText::new(mistake).size(14.0).color(BAD),
        (None, Some(caption)) => RichText::new(caption).size(size).color(Color32::WHITE),
        (None, None) => return,
    };
    let frame = egui::Frame::new().fill(Color32::from_black_alpha(if mistake.is_some() { 235 } else { 130 }));
    let area = egui::Area::new("caption".into())
        .anchor(Align2::CENTER_BOTTOM, [0.0, -size])
        .order(egui::Order::Foreground);
    area.interactable(false).show(context, |ui| {
        frame.corner_radius(5).inner_margin(egui::Margin::symmetric(12, 5)).show(ui, |ui| {
            ui.set_max_width(0.85 * window.width());
            ui.label(text);
        });
    });
}
