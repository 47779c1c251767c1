//! A figure with its 95% interval, from independent observations at each of several stops.

use statrs::distribution::{ContinuousCDF, StudentsT};

use super::statistics::mean;

/// Consecutive frames are correlated, so a run of them counts as no more than this many observations.
const BATCHES: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub value: f64,
    /// Half the interval's width; `None` while no observation has been repeated.
    pub margin: Option<f64>,
}

impl Estimate {
    pub fn within(value: f64, interval: Option<[f64; 2]>) -> Self {
        Self { value, margin: interval.map(|[low, high]| (high - low) / 2.0) }
    }

    pub fn interval(&self) -> Option<[f64; 2]> {
        self.margin.map(|margin| [self.value - margin, self.value + margin])
    }

    /// From consecutive frames at each stop, by the method of batch means. `center` sums up a batch.
    pub fn of_series(stops: &[Vec<f64>], center: fn(&[f64]) -> Option<f64>) -> Option<Self> {
        let mut tally = Tally::default();
        for (stop, frames) in stops.iter().enumerate() {
            let count = BATCHES.min(frames.len());
            (0..count)
                .filter_map(|nth| center(batch(frames, nth, count)))
                .for_each(|value| tally.add(stop, value));
        }
        let centers: Vec<_> = stops.iter().filter_map(|frames| center(frames)).collect();
        Some(Self { value: mean(&centers)?, ..tally.estimate()? })
    }

    /// The same for the `center` of all stops' frames together: a batch then has its share of every stop.
    pub fn of_pooled_series(stops: &[Vec<f64>], center: fn(&[f64]) -> Option<f64>) -> Option<Self> {
        let count = stops.iter().map(Vec::len).filter(|&length| length > 0).min()?.min(BATCHES);
        let mut tally = Tally::default();
        for nth in 0..count {
            let pooled: Vec<f64> =
                stops.iter().flat_map(|frames| batch(frames, nth, count)).copied().collect();
            tally.add(0, center(&pooled)?);
        }
        Some(Self { value: center(&stops.concat())?, ..tally.estimate()? })
    }
}

fn batch(frames: &[f64], nth: usize, count: usize) -> &[f64] {
    &frames[nth * frames.len() / count..(nth + 1) * frames.len() / count]
}

/// Observations by stop. Stops differ for good reason, so only the scatter within each is uncertainty.
#[derive(Clone, Default)]
pub struct Tally(Vec<Vec<f64>>);

impl Tally {
    pub fn add(&mut self, stop: usize, value: f64) {
        self.0.resize_with(self.0.len().max(stop + 1), Vec::new);
        self.0[stop].push(value);
    }

    pub fn count(&self) -> usize {
        self.0.iter().map(Vec::len).sum()
    }

    pub fn stops(&self) -> usize {
        self.0.iter().filter(|values| !values.is_empty()).count()
    }

    /// How many observations repeat an earlier one at the same stop: the interval's degrees of freedom.
    pub fn repeats(&self) -> usize {
        self.0.iter().map(|values| values.len().saturating_sub(1)).sum()
    }

    /// The mean of the stops' means, with Student's interval from their pooled variance.
    pub fn estimate(&self) -> Option<Estimate> {
        let stops: Vec<_> = self.0.iter().filter_map(|values| Some((values, mean(values)?))).collect();
        let value = mean(&stops.iter().map(|&(_, mean)| mean).collect::<Vec<_>>())?;
        let squares = stops.iter().flat_map(|&(values, mean)| values.iter().map(move |v| (v - mean).powi(2)));
        let freedom = self.repeats() as f64;
        let variance = squares.sum::<f64>() / freedom;
        let weight: f64 = stops.iter().map(|(values, _)| 1.0 / values.len() as f64).sum();
        let student = StudentsT::new(0.0, 1.0, freedom).ok();
        let error = (variance * weight).sqrt() / stops.len() as f64;
        Some(Estimate { value, margin: student.map(|student| student.inverse_cdf(0.975) * error) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tally(stops: &[&[f64]]) -> Tally {
        Tally(stops.iter().map(|values| values.to_vec()).collect())
    }

    #[test]
    fn one_stop_gives_the_textbook_interval() {
        // The standard error is 1 / sqrt(2), and the tables give t = 2.776 for four degrees of freedom.
        let estimate = tally(&[&[1.0, 2.0, 3.0, 4.0, 5.0]]).estimate().unwrap();
        assert!(estimate.value == 3.0 && (estimate.margin.unwrap() - 2.776 / 2_f64.sqrt()).abs() < 1e-3);
    }

    #[test]
    fn stops_count_equally_and_their_differences_are_no_uncertainty() {
        let estimate = tally(&[&[10.0, 10.0, 10.0], &[], &[50.0]]).estimate().unwrap();
        assert_eq!(estimate, Estimate { value: 30.0, margin: Some(0.0) });
    }

    #[test]
    fn without_a_repeat_there_is_no_interval() {
        assert_eq!(tally(&[&[1.0], &[3.0]]).estimate(), Some(Estimate { value: 2.0, margin: None }));
        assert_eq!(tally(&[]).estimate(), None);
    }

    #[test]
    fn many_frames_of_a_slow_swing_do_not_make_it_certain() {
        let swing: Vec<f64> = (0..6000).map(|frame| (f64::from(frame) / 1000.0).sin()).collect();
        assert!(Estimate::of_series(&[swing], mean).unwrap().margin.unwrap() > 0.5);
    }
}
