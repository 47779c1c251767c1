//! How far pictures are from the reference, by Andersson and others, "FLIP: A Difference Evaluator for
//! Alternating Images", 2020.

use image::RgbImage;
use nv_flip::{DEFAULT_PIXELS_PER_DEGREE, FlipImageRgb8};

use super::plan::Stop;
use super::statistics::mean;
use super::stopwatch::{Measured, Stopwatch};
use crate::frame::{Preset, Settings};

/// The same world at the preset `reference`, at each stop.
pub struct Reference(Vec<(f64, RgbImage)>);

impl Reference {
    pub fn draw(stopwatch: &mut Stopwatch, settings: &Settings, stops: &[Stop]) -> Measured<Self> {
        stopwatch.show(0.0, "drawing the reference");
        let settings = settings.at_preset(Preset::Reference);
        let pictures = stops.iter().map(|stop| Ok((stop.time, stopwatch.picture(&settings, stop.time)?)));
        pictures.collect::<Measured<_>>().map(Self)
    }

    /// The mean FLIP error of `settings` over the stops.
    pub fn error_of(&self, stopwatch: &mut Stopwatch, settings: &Settings) -> Measured<f64> {
        let pictures = self.0.iter().map(|(time, truth)| Ok((truth, stopwatch.picture(settings, *time)?)));
        let pictures = pictures.collect::<Measured<Vec<_>>>()?;
        let mut errors = vec![0.0; pictures.len()];
        std::thread::scope(|scope| {
            for ((truth, picture), error) in pictures.iter().zip(&mut errors) {
                scope.spawn(move || *error = flip(truth, picture));
            }
        });
        Ok(mean(&errors).unwrap_or_default())
    }
}

fn flip(truth: &RgbImage, picture: &RgbImage) -> f64 {
    let [truth, picture] =
        [truth, picture].map(|image| FlipImageRgb8::with_data(image.width(), image.height(), image));
    let errors = nv_flip::flip(truth, picture, DEFAULT_PIXELS_PER_DEGREE).to_vec();
    errors.iter().copied().map(f64::from).sum::<f64>() / errors.len() as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_error_runs_from_nothing_for_the_same_picture_to_nearly_one() {
        let grey = |level| RgbImage::from_pixel(7, 3, [level; 3].into());
        let errors = [0, 40, 255].map(|level| flip(&grey(0), &grey(level)));
        assert!(errors[0] == 0.0 && errors.is_sorted() && (0.9..1.0).contains(&errors[2]), "{errors:?}");
    }
}
