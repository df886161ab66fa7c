//! How far one chip's display clock has run.

use segdrive_model::Display;

use crate::time::{SECOND, Time};

/// In frames. It covers an oscillator that is a little slow.
const MARGIN: f64 = 0.05;

#[derive(Default)]
pub struct Pace {
    /// Whether the clock's edges show on a pin. The PCA8561's own need not, so it is timed.
    pub counts_edges: bool,
    /// Falling edges so far.
    pub ticks: u64,
    pub last_tick: Time,
    pub last_rise: Time,
    /// Frames so far, at whatever rates they went by.
    pub frames: f64,
    timed_until: Time,
    /// The value of `frames` by which a frame that began in an earlier mode must have ended.
    old_frame_ends: f64,
}

impl Pace {
    pub fn advance(&mut self, now: Time, display: &Display) {
        if !self.counts_edges {
            let clocks =
                (now - self.timed_until) as f64 * f64::from(display.oscillator_hz) / SECOND as f64;
            self.frames += clocks / f64::from(display.clocks_per_frame);
        }
        self.timed_until = now;
    }

    pub fn tick(&mut self, now: Time, display: &Display) {
        (self.ticks, self.last_tick) = (self.ticks + 1, now);
        if self.counts_edges {
            self.frames += 1.0 / f64::from(display.clocks_per_frame);
        }
    }

    /// The value of `frames` by which something that changes now must show: two frames on.
    pub fn deadline(&self, display: &Display) -> f64 {
        let frames = (self.frames + 1.0).max(self.old_frame_ends) + 1.0;
        frames + MARGIN + 1.0 / f64::from(display.clocks_per_frame)
    }

    /// A core may finish its frame before it takes a new mode, and the old frame may be longer.
    pub fn change_mode(&mut self, old: &Display, new: &Display) {
        let length = |display: &Display| {
            let rate = if self.counts_edges { 1 } else { display.oscillator_hz };
            f64::from(display.clocks_per_frame) / f64::from(rate)
        };
        let left = (self.old_frame_ends - self.frames).max(1.0);
        self.old_frame_ends = self.frames + left * length(old) / length(new);
    }
}
