//! The input filter that the I²C specification asks of a Fast-mode device.

use super::{Sample, Sink};
use crate::error::Fault;
use crate::pace::Nanos;

const WIDEST_SPIKE: Nanos = 50;

/// Holds each edge back until it is too old to be the start of a spike.
#[derive(Default)]
pub(super) struct Despike {
    input: Option<u32>,
    output: u32,
    /// Oldest first, each with the channels that it toggles in place of their levels.
    held: Vec<Sample>,
    spikes: u64,
}

impl Despike {
    pub fn feed(&mut self, sample: Sample, sink: Sink) -> Result<(), Fault> {
        let Some(before) = self.input.replace(sample.levels) else {
            self.output = sample.levels;
            return sink(sample);
        };
        let settled = self.held.partition_point(|edge| sample.time - edge.time > WIDEST_SPIKE);
        self.release(settled, sink)?;
        let mut toggled = before ^ sample.levels;
        self.held.retain_mut(|edge| {
            let undone = edge.levels & toggled;
            self.spikes += u64::from(undone.count_ones());
            toggled ^= undone;
            edge.levels ^= undone;
            edge.levels != 0
        });
        if toggled != 0 {
            self.held.push(Sample { levels: toggled, ..sample });
        }
        Ok(())
    }

    /// Passes on the last edges, and tells how many spikes there were.
    pub fn finish(mut self, sink: Sink) -> Result<u64, Fault> {
        self.release(self.held.len(), sink)?;
        Ok(self.spikes)
    }

    fn release(&mut self, count: usize, sink: Sink) -> Result<(), Fault> {
        self.held.drain(..count).try_for_each(|edge| {
            self.output ^= edge.levels;
            sink(Sample { levels: self.output, ..edge })
        })
    }
}
