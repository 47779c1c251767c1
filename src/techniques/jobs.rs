//! Several jobs of different sizes in one dispatch, as `shaders/common/jobs.glsl` reads them.
//!
//! With a dispatch for each job, small jobs would leave most of a GPU idle wherever the driver does not overlap them.

use std::rc::Rc;

use ash::vk::BufferUsageFlags;
use glam::{UVec2, UVec3};

use crate::gpu::{Buffer, Gpu, Result};
use crate::shaders::common::JOB_GROUP;

/// The most workgroups in a row of a dispatch that every device allows.
const LONGEST_ROW: usize = 65_535;
/// Fills the last row. Its invocations are beyond the end of any job.
const IDLE: UVec2 = UVec2::new(0, 1 << 30);

pub struct Jobs {
    pub workgroups: Rc<Buffer>,
    /// For `Pass::dispatch_groups`.
    pub groups: UVec3,
}

impl Jobs {
    /// Takes each job's number of invocations. There must be a job, though it may be empty.
    pub fn new(gpu: &Rc<Gpu>, name: &str, sizes: impl Iterator<Item = u32>) -> Result<Self> {
        let (table, groups) = lay_out(sizes);
        Ok(Self { workgroups: Buffer::upload(gpu, name, &table, BufferUsageFlags::STORAGE_BUFFER)?, groups })
    }
}

fn lay_out(sizes: impl Iterator<Item = u32>) -> (Vec<UVec2>, UVec3) {
    let of_job = |(job, size)| (0..size).step_by(JOB_GROUP as usize).map(move |first| UVec2::new(job, first));
    let mut table: Vec<_> = (0..).zip(sizes).flat_map(of_job).collect();
    let count = table.len().max(1);
    let rows = count.div_ceil(LONGEST_ROW);
    let row = count.div_ceil(rows);
    table.resize(rows * row, IDLE);
    (table, UVec3::new(row as u32, rows as u32, 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_job_gets_whole_workgroups_and_an_empty_one_gets_none() {
        let (table, groups) = lay_out([JOB_GROUP + 1, 0, 3].into_iter());
        assert_eq!(table, [UVec2::new(0, 0), UVec2::new(0, JOB_GROUP), UVec2::new(2, 0)]);
        assert_eq!(groups, UVec3::new(3, 1, 1));
    }

    #[test]
    fn more_workgroups_than_a_row_holds_take_several_rows() {
        let (table, groups) = lay_out([65_537 * JOB_GROUP].into_iter());
        assert_eq!(groups, UVec3::new(32_769, 2, 1));
        assert_eq!(table[65_536..], [UVec2::new(0, 65_536 * JOB_GROUP), IDLE]);
    }
}
