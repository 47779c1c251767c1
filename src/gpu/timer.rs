//! GPU timestamps: one before a frame's first pass, and one after each pass.
//!
//! Passes overlap on real hardware, so a pass is timed from the end of the one before it to its own end.
//! The times then add up to the frame's.

use std::rc::Rc;

use ash::vk;

use super::owned::Owned;
use super::{Gpu, Label, Result};

/// Far above a steady frame's count. A frame with more passes, settling after a seek, goes untimed.
pub(super) const CAPACITY: usize = 160;

#[derive(Clone, Copy, Debug)]
pub struct PassTime {
    pub label: Label,
    pub ms: f64,
}

pub(super) struct Timer {
    pool: Owned<vk::QueryPool>,
    passes: Vec<Label>,
}

impl Timer {
    /// `None` on a device without timestamps.
    pub fn new(gpu: &Rc<Gpu>, name: &str) -> Result<Option<Self>> {
        if gpu.timestamp_bits == 0 {
            return Ok(None);
        }
        let info = vk::QueryPoolCreateInfo::default()
            .query_type(vk::QueryType::TIMESTAMP)
            .query_count(CAPACITY as u32);
        // SAFETY: a plain creation.
        let pool = Owned::new(gpu, name, unsafe { gpu.device.create_query_pool(&info, None) }?);
        Ok(Some(Self { pool, passes: Vec::with_capacity(CAPACITY) }))
    }

    pub fn begin_frame(&mut self, commands: vk::CommandBuffer) {
        self.passes.clear();
        // SAFETY: the command buffer is recording, and the pool's last frame has finished.
        unsafe { self.pool.gpu.device.cmd_reset_query_pool(commands, self.pool.raw, 0, CAPACITY as u32) };
        self.stamp(commands);
    }

    pub fn end_pass(&mut self, commands: vk::CommandBuffer, label: Label) {
        self.passes.push(label);
        self.stamp(commands);
    }

    fn stamp(&self, commands: vk::CommandBuffer) {
        let (query, stage) = (self.passes.len(), vk::PipelineStageFlags::BOTTOM_OF_PIPE);
        if query < CAPACITY {
            // SAFETY: the query is in the pool, and was reset in this command buffer.
            unsafe { self.pool.gpu.device.cmd_write_timestamp(commands, stage, self.pool.raw, query as u32) };
        }
    }

    /// Call after the frame's fence; this never waits. The frame is known to have taken at most `bound_ms`.
    /// `times` is left empty if the timestamps cannot be trusted.
    pub fn read(&self, bound_ms: f64, times: &mut Vec<PassTime>) -> Result<()> {
        let gpu = &self.pool.gpu;
        let mut stamps = [0_u64; CAPACITY];
        let Some(stamps) = stamps.get_mut(..=self.passes.len()) else { return Ok(()) };
        // SAFETY: these queries were written by a submit that has finished.
        match unsafe {
            gpu.device.get_query_pool_results(self.pool.raw, 0, stamps, vk::QueryResultFlags::TYPE_64)
        } {
            Err(vk::Result::NOT_READY) => return Ok(()),
            other => other?,
        }
        let clock =
            Clock { valid_bits: gpu.timestamp_bits, tick_ms: f64::from(gpu.timestamp_period()) * 1e-6 };
        if let Some(intervals) = clock.intervals(stamps, bound_ms) {
            times.extend(self.passes.iter().zip(intervals).map(|(&label, ms)| PassTime { label, ms }));
        }
        Ok(())
    }
}

impl Gpu {
    /// Nanoseconds a tick, asked anew each time: MoltenVK refines it while running.
    fn timestamp_period(&self) -> f32 {
        // SAFETY: a query on a device that this instance listed.
        unsafe { self.device.instance.raw.get_physical_device_properties(self.adapter.raw) }
            .limits
            .timestamp_period
    }
}

struct Clock {
    valid_bits: u32,
    tick_ms: f64,
}

impl Clock {
    /// The milliseconds between consecutive stamps, across a wrap of the counter; `None` if any is faulty.
    fn intervals(&self, stamps: &[u64], bound_ms: f64) -> Option<impl Iterator<Item = f64> + Clone> {
        /// The CPU's clock and the GPU's need not agree exactly.
        const SLACK: f64 = 1.25;
        let (mask, tick_ms) = (u64::MAX >> (64 - self.valid_bits.min(64)), self.tick_ms);
        let ticks = stamps.windows(2).map(move |pair| pair[1].wrapping_sub(pair[0]) & mask);
        let intervals = ticks.clone().map(move |ticks| ticks as f64 * tick_ms);
        // A stamp that went backwards reads as nearly a whole turn of the counter.
        let is_sound = !stamps.contains(&0)
            && ticks.clone().all(|ticks| ticks <= mask / 2)
            && intervals.clone().sum::<f64>() <= bound_ms * SLACK;
        is_sound.then_some(intervals)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn intervals(stamps: &[u64]) -> Option<Vec<f64>> {
        Clock { valid_bits: 8, tick_ms: 0.5 }.intervals(stamps, 40.0).map(Iterator::collect)
    }

    #[test]
    fn a_counter_that_wraps_still_measures() {
        assert_eq!(intervals(&[240, 250, 4, 4]), Some(vec![5.0, 5.0, 0.0]));
    }

    #[test]
    fn faulty_stamps_give_no_figure() {
        assert_eq!(intervals(&[240, 250, 0]), None, "never written");
        assert_eq!(intervals(&[20, 30, 29]), None, "reversed");
        assert_eq!(intervals(&[10, 70, 130]), None, "longer than the CPU waited");
    }
}
