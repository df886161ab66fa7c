//! How far one chip's display clock has run.

use segdrive_model::Display;

use crate::time::{SECOND, Time};

/// A new picture or mode shows within two frames. The rest covers a slow oscillator.
const SETTLING_FRAMES: f64 = 2.05;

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

    /// The value of `frames` by which something that changes now must show.
    pub fn deadline(&self, display: &Display) -> f64 {
        self.frames + SETTLING_FRAMES + 1.0 / f64::from(display.clocks_per_frame)
    }
}
