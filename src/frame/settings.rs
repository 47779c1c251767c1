//! Which effects are on, and where every knob stands.

use anyhow::{Result, anyhow, ensure};

use super::{EffectInfo, Knob, Preset};
use crate::world::Scene;

#[derive(Clone)]
pub struct Settings {
    pub preset: Preset,
    switches: Vec<(&'static str, bool)>,
    knobs: Vec<(&'static Knob, f64)>,
}

impl Settings {
    /// Everything on, and every knob as the preset or the scene has it.
    pub fn new(base: &[&'static Knob], effects: &[&EffectInfo], preset: Preset, scene: &Scene) -> Self {
        let knobs = base.iter().chain(effects.iter().flat_map(|effect| effect.knobs));
        Self {
            preset,
            switches: effects.iter().map(|effect| (effect.name, true)).collect(),
            knobs: knobs.map(|&knob| (knob, knob.default(preset, scene))).collect(),
        }
    }

    pub fn switches(&self) -> &[(&'static str, bool)] {
        &self.switches
    }

    pub fn knobs(&self) -> &[(&'static Knob, f64)] {
        &self.knobs
    }

    pub fn is_on(&self, effect: &str) -> bool {
        self.switches.iter().any(|&(name, is_on)| is_on && name == effect)
    }

    pub fn get(&self, knob: &Knob) -> f32 {
        let entry = self.knobs.iter().find(|(known, _)| std::ptr::eq(*known, knob));
        entry.expect("every knob is listed by its effect").1 as f32
    }

    pub fn whole(&self, knob: &Knob) -> u32 {
        self.get(knob) as u32
    }

    pub fn switch(&mut self, effect: &str, is_on: bool) -> Result<()> {
        let index = position(self.switches.iter().map(|(name, _)| *name), effect, "effect")?;
        self.switches[index].1 = is_on;
        Ok(())
    }

    pub fn switch_all(&mut self, is_on: bool) {
        self.switches.iter_mut().for_each(|switch| switch.1 = is_on);
    }

    pub fn knob(&self, name: &str) -> Result<&'static Knob> {
        Ok(self.knobs[self.knob_index(name)?].0)
    }

    pub fn set(&mut self, name: &str, value: f64) -> Result<()> {
        let index = self.knob_index(name)?;
        let (knob, current) = &mut self.knobs[index];
        ensure!(knob.accepts(value), "{name} cannot be {value}: it takes {}", knob.choices());
        *current = value;
        Ok(())
    }

    fn knob_index(&self, name: &str) -> Result<usize> {
        position(self.knobs.iter().map(|(knob, _)| knob.name), name, "knob")
    }
}

fn position<'a>(names: impl Iterator<Item = &'a str> + Clone, wanted: &str, what: &str) -> Result<usize> {
    let found = names.clone().position(|name| name == wanted);
    found.ok_or_else(|| {
        anyhow!("there is no {what} '{wanted}'; the {what}s are {}", names.collect::<Vec<_>>().join(", "))
    })
}
