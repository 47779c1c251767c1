//! Knobs: the numbers that effects can be tuned by.

use std::ops::{Range, RangeInclusive};

use serde::{Deserialize, Serialize};

use crate::world::Scene;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Preset {
    Low,
    Medium,
    High,
    Ultra,
    /// The slow ground truth, supersampled
    Reference,
}

impl std::fmt::Display for Preset {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&format!("{self:?}").to_lowercase())
    }
}

#[derive(Clone, Copy)]
pub enum KnobKind {
    /// How well the same world is drawn: a value for each preset.
    Quality([f64; 5]),
    /// What is in the world, which presets leave as the scene has it.
    Content(fn(&Scene) -> f64),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Steps {
    Any,
    Whole,
    PowersOfTwo,
}

pub struct Knob {
    /// `effect.knob`
    pub name: &'static str,
    pub summary: &'static str,
    pub kind: KnobKind,
    pub range: RangeInclusive<f64>,
    steps: Steps,
}

impl Knob {
    pub const fn quality(
        name: &'static str,
        summary: &'static str,
        range: RangeInclusive<f64>,
        presets: [f64; 5],
    ) -> Self {
        Self { name, summary, kind: KnobKind::Quality(presets), range, steps: Steps::Any }
    }

    pub const fn content(
        name: &'static str,
        summary: &'static str,
        most: f64,
        of: fn(&Scene) -> f64,
    ) -> Self {
        Self { name, summary, kind: KnobKind::Content(of), range: 0.0..=most, steps: Steps::Any }
    }

    pub const fn whole(self) -> Self {
        Self { steps: Steps::Whole, ..self }
    }

    pub const fn powers_of_two(self) -> Self {
        Self { steps: Steps::PowersOfTwo, ..self }
    }

    pub fn default(&self, preset: Preset, scene: &Scene) -> f64 {
        match self.kind {
            KnobKind::Quality(presets) => presets[preset as usize],
            KnobKind::Content(of) => of(scene),
        }
    }

    pub fn accepts(&self, value: f64) -> bool {
        self.range.contains(&value)
            && match self.steps {
                Steps::Any => true,
                Steps::Whole => value.fract() == 0.0,
                Steps::PowersOfTwo => value.fract() == 0.0 && (value as u32).is_power_of_two(),
            }
    }

    /// What `accepts` takes, in words.
    pub fn choices(&self) -> String {
        let what = match self.steps {
            Steps::Any => "a number",
            Steps::Whole => "a whole number",
            Steps::PowersOfTwo => "a power of two",
        };
        format!("{what} from {} to {}", self.range.start(), self.range.end())
    }
}

/// Splits a content knob's `total` into consecutive ranges, in proportion to what the scene asks for.
pub fn share_out(total: u32, wishes: impl Iterator<Item = u32> + Clone) -> Vec<Range<u32>> {
    // If the scene asks for nothing at all, the shares are equal.
    let least = u32::from(wishes.clone().all(|wish| wish == 0));
    let weights = wishes.map(|wish| u64::from(wish.max(least)));
    let sum: u64 = weights.clone().sum();
    let boundary = |weight| (u64::from(total) * weight / sum) as u32;
    let ranges = weights.scan(0, |so_far, weight| {
        *so_far += weight;
        Some(boundary(*so_far - weight)..boundary(*so_far))
    });
    ranges.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shares_are_proportional_and_leave_nothing_over() {
        assert_eq!(share_out(1000, [10, 0, 20].into_iter()), [0..333, 333..333, 333..1000]);
        assert_eq!(share_out(4, [0, 0].into_iter()), [0..2, 2..4]);
    }
}
