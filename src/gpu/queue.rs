//! Frames in flight: command buffers, their fences, and what is known once a fence has passed.

use std::rc::Rc;
use std::time::Instant;

use ash::vk;

use super::owned::Owned;
use super::timer::{CAPACITY, Timer};
use super::{FRAMES_IN_FLIGHT, Gpu, PassTime, Recorder, Result};

/// A ring of command buffers. Each frame is `wait`, `begin`, passes, `submit`.
pub struct Queue {
    slots: Vec<Slot>,
    next: usize,
    times: Vec<PassTime>,
}

struct Slot {
    recorder: Recorder,
    pool: Owned<vk::CommandPool>,
    fence: Owned<vk::Fence>,
    /// The serial number and the moment of the submit that has not been waited for.
    in_flight: Option<(u64, Instant)>,
}

/// A frame that the GPU has finished.
pub struct Finished<'a> {
    pub at: Instant,
    /// Empty if the device gave no valid timestamps.
    pub passes: &'a [PassTime],
}

/// What a submit that draws into a swapchain's image waits for and signals.
pub(super) struct Semaphores {
    pub acquired: vk::Semaphore,
    pub drawn: vk::Semaphore,
}

impl Queue {
    pub fn timed(gpu: &Rc<Gpu>, name: &str) -> Result<Self> {
        Self::new(gpu, name, FRAMES_IN_FLIGHT, true)
    }

    pub(super) fn new(gpu: &Rc<Gpu>, name: &str, length: usize, timed: bool) -> Result<Self> {
        let slots = (0..length).map(|index| Slot::new(gpu, &format!("{name} {index}"), timed));
        Ok(Self { slots: slots.collect::<Result<_>>()?, next: 0, times: Vec::with_capacity(CAPACITY) })
    }

    /// Frees the next command buffer, by waiting for the frame that last used it.
    pub fn wait(&mut self) -> Result<Option<Finished<'_>>> {
        self.finish(self.next)
    }

    /// Waits for the oldest frame still in flight; `None` once there is none.
    pub fn wait_for_oldest(&mut self) -> Result<Option<Finished<'_>>> {
        let length = self.slots.len();
        let oldest =
            (0..length).map(|age| (self.next + age) % length).find(|&at| self.slots[at].in_flight.is_some());
        self.finish(oldest.unwrap_or(self.next))
    }

    pub fn begin(&mut self) -> Result<&mut Recorder> {
        self.wait()?;
        let Slot { recorder, pool, .. } = &mut self.slots[self.next];
        let info = vk::CommandBufferBeginInfo::default().flags(vk::CommandBufferUsageFlags::ONE_TIME_SUBMIT);
        // SAFETY: `wait` has seen the pool's last submit finish.
        unsafe {
            pool.gpu.device.reset_command_pool(pool.raw, vk::CommandPoolResetFlags::empty())?;
            pool.gpu.device.begin_command_buffer(recorder.raw, &info)?;
        }
        if let Some(timer) = &mut recorder.timer {
            timer.begin_frame(recorder.raw);
        }
        Ok(recorder)
    }

    pub fn submit(&mut self) -> Result<()> {
        self.submit_between(None)
    }

    pub(super) fn submit_between(&mut self, semaphores: Option<&Semaphores>) -> Result<()> {
        let slot = &mut self.slots[self.next];
        slot.recorder.set_owner(None);
        let (gpu, commands) = (&slot.fence.gpu, [slot.recorder.raw]);
        let mut info = vk::SubmitInfo::default().command_buffers(&commands);
        if let Some(semaphores) = semaphores {
            info = info
                .wait_semaphores(std::slice::from_ref(&semaphores.acquired))
                .wait_dst_stage_mask(&[vk::PipelineStageFlags::COLOR_ATTACHMENT_OUTPUT])
                .signal_semaphores(std::slice::from_ref(&semaphores.drawn));
        }
        let submitted_at = Instant::now();
        // SAFETY: the command buffer was begun. The fence is reset only now that a submit is certain to follow.
        unsafe {
            gpu.device.end_command_buffer(commands[0])?;
            gpu.device.reset_fences(&[slot.fence.raw])?;
            gpu.device.queue_submit(gpu.queue, &[info], slot.fence.raw)?;
        }
        gpu.submits.set(gpu.submits.get() + 1);
        slot.in_flight = Some((gpu.submits.get(), submitted_at));
        self.next = (self.next + 1) % self.slots.len();
        Ok(())
    }

    /// Which frame in flight is recorded next.
    pub(super) fn slot(&self) -> usize {
        self.next
    }

    fn finish(&mut self, slot: usize) -> Result<Option<Finished<'_>>> {
        let slot = &mut self.slots[slot];
        let Some((serial, submitted_at)) = slot.in_flight.take() else { return Ok(None) };
        let gpu = &slot.fence.gpu;
        // SAFETY: the fence has been submitted.
        unsafe { gpu.device.wait_for_fences(&[slot.fence.raw], true, u64::MAX) }?;
        let at = Instant::now();
        gpu.destroy_retired(serial);

        self.times.clear();
        if let Some(timer) = &slot.recorder.timer {
            timer.read((at - submitted_at).as_secs_f64() * 1e3, &mut self.times)?;
        }
        Ok(Some(Finished { at, passes: &self.times }))
    }
}

impl Slot {
    fn new(gpu: &Rc<Gpu>, name: &str, timed: bool) -> Result<Self> {
        let device = &gpu.device;
        let pool_info = vk::CommandPoolCreateInfo::default()
            .flags(vk::CommandPoolCreateFlags::TRANSIENT)
            .queue_family_index(gpu.queue_family);
        // SAFETY: plain creations; the command buffer is freed with its pool.
        let (pool, commands, fence) = unsafe {
            let pool = Owned::new(gpu, name, device.create_command_pool(&pool_info, None)?);
            let info =
                vk::CommandBufferAllocateInfo::default().command_pool(pool.raw).command_buffer_count(1);
            let commands = device.allocate_command_buffers(&info)?[0];
            (
                pool,
                commands,
                Owned::new(gpu, name, device.create_fence(&vk::FenceCreateInfo::default(), None)?),
            )
        };
        gpu.name(commands, name);
        let timer = if timed { Timer::new(gpu, name)? } else { None };
        Ok(Self { recorder: Recorder::new(gpu, commands, timer), pool, fence, in_flight: None })
    }
}
