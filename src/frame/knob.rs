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
    /// A still picture cannot show what it is good for.
    pub needs_motion: bool,
    steps: Steps,
}

impl Knob {
    pub const fn quality(
        name: &'static str,
        summary: &'static str,
        range: RangeInclusive<f64>,
        presets: [f64; 5],
    ) -> Self {
        Self {
            name,
            summary,
            kind: KnobKind::Quality(presets),
            range,
            needs_motion: false,
            steps: Steps::Any,
        }
    }

    pub const fn content(
        name: &'static str,
        summary: &'static str,
        most: f64,
        of: fn(&Scene) -> f64,
    ) -> Self {
        Self {
            name,
            summary,
            kind: KnobKind::Content(of),
            range: 0.0..=most,
            needs_motion: false,
            steps: Steps::Any,
        }
    }

    pub const fn whole(self) -> Self {
        Self { steps: Steps::Whole, ..self }
    }

    pub const fn powers_of_two(self) -> Self {
        Self { steps: Steps::PowersOfTwo, ..self }
    }

    pub const fn seen_in_motion(self) -> Self {
        Self { needs_motion: true, ..self }
    }

    /// The part of its name before the dot.
    pub fn effect(&self) -> &'static str {
        self.name.split_once('.').map_or(self.name, |(effect, _)| effect)
    }

    pub fn short_name(&self) -> &'static str {
        self.name.split_once('.').map_or(self.name, |(_, name)| name)
    }

    /// `None` for a content knob.
    pub fn at(&self, preset: Preset) -> Option<f64> {
        match self.kind {
            KnobKind::Quality(presets) => Some(presets[preset as usize]),
            KnobKind::Content(_) => None,
        }
    }

    pub fn is_quality(&self) -> bool {
        matches!(self.kind, KnobKind::Quality(_))
    }

    /// The nearest value that it accepts; below 10 it keeps two decimals, if it takes any.
    pub fn nearest(&self, value: f64) -> f64 {
        let stepped = match self.steps {
            Steps::Any if value < 10.0 => (value * 100.0).round() / 100.0,
            Steps::Any | Steps::Whole => value.round(),
            Steps::PowersOfTwo => value.max(1.0).log2().round().exp2(),
        };
        stepped.clamp(*self.range.start(), *self.range.end())
    }

    /// The values of a quality knob that are worth trying, cheapest first: the cheap end of its range, the
    /// presets' values, and one more in each wide gap.
    pub fn ladder(&self) -> Vec<f64> {
        let KnobKind::Quality(presets) = self.kind else { return Vec::new() };
        let cheapest = if self.is_finer_upwards() { self.range.start() } else { self.range.end() };
        let mut values = [&presets[..], &[*cheapest]].concat();
        values.sort_by(f64::total_cmp);
        let gaps = values.windows(2).filter(|pair| pair[1] >= 2.0 * pair[0]);
        let between: Vec<_> = gaps.map(|pair| self.nearest((pair[0] * pair[1]).sqrt())).collect();
        values.extend(between);
        values.sort_by(f64::total_cmp);
        values.dedup();
        if !self.is_finer_upwards() {
            values.reverse();
        }
        values
    }

    /// The rungs of the ladder on either side of `value`, each with whether it is the finer one.
    pub fn steps_from(&self, value: f64) -> impl Iterator<Item = (f64, bool)> + use<> {
        let (ladder, sign) = (self.ladder(), if self.is_finer_upwards() { 1.0 } else { -1.0 });
        let cheaper = ladder.iter().rfind(|&&rung| sign * rung < sign * value).map(|&rung| (rung, false));
        let finer = ladder.iter().find(|&&rung| sign * rung > sign * value).map(|&rung| (rung, true));
        cheaper.into_iter().chain(finer)
    }

    fn is_finer_upwards(&self) -> bool {
        self.at(Preset::Low) <= self.at(Preset::Ultra)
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

    pub fn parse(&self, text: &str) -> anyhow::Result<f64> {
        let value = text.trim().parse().ok().filter(|&value| self.accepts(value));
        value.ok_or_else(|| anyhow::anyhow!("{} cannot be '{text}': it takes {}", self.name, self.choices()))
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
    fn a_ladder_runs_from_cheap_to_fine_whichever_way_the_knob_turns() {
        let upwards = Knob::quality("a.b", "", 8.0..=512.0, [32.0, 32.0, 48.0, 64.0, 256.0]).whole();
        assert_eq!(upwards.ladder(), [8.0, 16.0, 32.0, 48.0, 64.0, 128.0, 256.0]);
        let downwards = Knob::quality("a.b", "", 0.0..=30.0, [20.0, 14.0, 10.0, 6.0, 0.0]);
        assert_eq!(downwards.steps_from(14.0).collect::<Vec<_>>(), [(20.0, false), (10.0, true)]);
    }

    #[test]
    fn shares_are_proportional_and_leave_nothing_over() {
        assert_eq!(share_out(1000, [10, 0, 20].into_iter()), [0..333, 333..333, 333..1000]);
        assert_eq!(share_out(4, [0, 0].into_iter()), [0..2, 2..4]);
    }
}
