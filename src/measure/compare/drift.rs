//! How much slower the whole machine was, by what the effects agree on.

use crate::measure::statistics::median;

/// With fewer, the median would be as much the culprit's as the machine's.
const FEWEST_WITNESSES: usize = 3;
/// Effects agree while the logarithms of their ratios are this close.
const AGREEMENT: f64 = 0.15;
/// From a median absolute deviation to the half-width that holds 95% of a normal distribution.
const WIDENING: f64 = 1.4826 * 1.96;

#[derive(Clone, Copy)]
pub struct Drift {
    /// How many times as long everything takes.
    pub ratio: f64,
    /// By what share an effect strays from that for no reason.
    pub scatter: f64,
}

impl Drift {
    pub fn of(ratios: impl Iterator<Item = f64>) -> Option<Self> {
        let logs: Vec<_> = ratios.map(f64::ln).collect();
        let mut middle = median(&logs).filter(|_| logs.len() >= FEWEST_WITNESSES)?;
        // A machine spares no effect. If a good part of them changed far less, theirs is the machine's ratio.
        loop {
            let is_spared = |log: &&f64| log.abs() < middle.abs() - AGREEMENT;
            let spared: Vec<_> = logs.iter().filter(is_spared).copied().collect();
            match median(&spared).filter(|_| 5 * spared.len() > logs.len()) {
                Some(less) => middle = less,
                None => break,
            }
        }
        let deviations: Vec<_> =
            logs.iter().map(|log| (log - middle).abs()).filter(|&off| off < AGREEMENT).collect();
        Some(Self { ratio: middle.exp(), scatter: WIDENING * median(&deviations).unwrap_or_default() })
    }
}
