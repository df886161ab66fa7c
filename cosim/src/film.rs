//! Films one chip's outputs, keeping a period of the waveform whenever it differs from the last.

use std::time::Duration;

use segdrive_model::{Device, Display, Levels};

use crate::levels::begins_period;
use crate::report::Shot;
use crate::time::{MILLISECOND, Time};

/// Shots kept of one chip. After these, only its last is.
const MAX_SHOTS: usize = 4000;

/// Far longer than any half-slot on a clock that the data sheets allow.
const FROZEN: Time = 50 * MILLISECOND;

pub struct Camera {
    shots: Vec<Shot>,
    /// The steps of the period under way, the present one last.
    period: Vec<(Time, Levels)>,
    /// Whether the present step began with the display disabled.
    parked: bool,
}

impl Camera {
    pub fn new(now: Time, levels: Levels) -> Self {
        Self {
            shots: Vec::new(),
            period: vec![(now, levels)],
            parked: true,
        }
    }

    pub fn record(&mut self, now: Time, levels: Levels, device: &Device) {
        let ended = self
            .period
            .last()
            .is_some_and(|(_, last)| begins_period(last, &levels));
        if self.keep_if_still(now, device) || ended {
            // A period with another number of steps was cut short by a change of mode.
            if self.period.len() == 2 * device.display().mux.backplanes() {
                self.keep(now, device);
            }
            self.period.clear();
        }
        self.period.push((now, levels));
        self.parked = !device.display().enabled;
    }

    pub fn finish(mut self, now: Time, device: &Device) -> Vec<Shot> {
        self.keep_if_still(now, device);
        self.shots
    }

    /// Keeps the present step as a shot of its own if the outputs are parked or frozen.
    fn keep_if_still(&mut self, now: Time, device: &Device) -> bool {
        let Some(&(since, levels)) = self.period.last() else {
            return false;
        };
        let still = self.parked || now - since > FROZEN;
        if still && now > since {
            self.period = vec![(since, levels)];
            self.keep(now, device);
        }
        still
    }

    fn keep(&mut self, end: Time, device: &Device) {
        let levels = self.period.iter().map(|(_, levels)| levels);
        let repeats = |shot: &Shot| {
            shot.ram == device.ram() && shot.steps.iter().map(|(_, kept)| kept).eq(levels)
        };
        if self.shots.last().is_some_and(repeats) {
            return;
        }
        let ends = self
            .period
            .iter()
            .skip(1)
            .map(|(time, _)| *time)
            .chain([end]);
        let steps = self
            .period
            .iter()
            .zip(ends)
            .map(|(&(begin, levels), end)| (Duration::from_nanos(end - begin), levels));
        self.shots.truncate(MAX_SHOTS);
        self.shots.push(Shot {
            time: Duration::from_nanos(self.period[0].0),
            steps: steps.collect(),
            display: Display {
                enabled: !self.parked,
                ..device.display()
            },
            ram: device.ram(),
        });
    }
}
