//! A chart's axis. Places along it are percentages, so a chart fits any width while its text keeps its size.

pub struct Axis {
    low: f64,
    high: f64,
    step: f64,
}

impl Axis {
    /// Covers `values` and zero.
    pub fn from_zero(values: impl IntoIterator<Item = f64>) -> Self {
        Self::around(values.into_iter().chain([0.0]))
    }

    /// Ends on round numbers, with about five ticks.
    pub fn around(values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) =
            values.into_iter().fold((f64::MAX, f64::MIN), |(low, high), v| (low.min(v), high.max(v)));
        let least_step = (high - low).max(1e-3 * high.abs()).max(1e-6) / 6.0;
        let decade = 10_f64.powf(least_step.log10().floor());
        let step = [1.0, 2.0, 5.0].into_iter().map(|m| m * decade).find(|&step| step >= least_step);
        let step = step.unwrap_or(10.0 * decade);
        let low = (low / step).floor() * step;
        Self { low, high: ((high / step).ceil() * step).max(low + step), step }
    }

    pub fn holds(&self, value: f64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    /// From 0 to 100.
    pub fn place(&self, value: f64) -> f64 {
        (1e4 * (value - self.low) / (self.high - self.low)).round() / 100.0
    }

    /// Each tick's place and label.
    pub fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let decimals = (-self.step.log10().floor()).max(0.0) as usize;
        let [first, last] = [self.low, self.high].map(|end| (end / self.step).round() as i64);
        let values = (first..=last).map(|tick| tick as f64 * self.step);
        values.map(move |value| (self.place(value), format!("{value:.decimals$}")))
    }
}

/// A budget far beyond the frame would squeeze the frame to nothing, so it is left off the chart.
pub fn budget_in_view(budget_ms: f64, longest_ms: f64) -> Option<f64> {
    (budget_ms < 8.0 * longest_ms).then_some(budget_ms)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_cover_the_values() {
        let labels = |axis: Axis| axis.ticks().map(|(_, label)| label).collect::<Vec<_>>().join(" ");
        assert_eq!(labels(Axis::from_zero([-3.0, 17.2])), "-5 0 5 10 15 20");
        assert_eq!(labels(Axis::around([0.31, 0.4])), "0.30 0.32 0.34 0.36 0.38 0.40");
        assert!(Axis::around([7.0]).place(7.0).is_finite() && Axis::from_zero([]).place(0.0) == 0.0);
    }
}
