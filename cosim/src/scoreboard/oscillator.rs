//! The internal oscillator, where CLK shows it: its rate, its duty cycle, and that it runs at all.

use super::{Seen, Sightings, Verdict, mismatch};
use crate::time::{SECOND, Time};

/// Allowed errors. An oscillator made by adding up phase jitters, but is right on average.
const MEAN_ERROR: f64 = 0.01;
const JITTER: f64 = 0.05;

/// A nominal length and its allowed errors, for a message.
pub fn nominal_in_words(length: f64) -> String {
    let (each, mean) = (JITTER * 100.0, MEAN_ERROR * 100.0);
    format!("{:.2} µs, within {each} % each and {mean} % on average", length / 1e3)
}

/// What CLK must do.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Demand {
    #[default]
    Anything,
    Hertz(u32),
    Silence,
}

/// Checks a run of intervals against their nominal length, singly and on average.
#[derive(Clone, Copy, Debug)]
pub struct Stopwatch {
    first: Time,
    pub last: Time,
    pub laps: u32,
}

impl Stopwatch {
    pub fn start(now: Time) -> Self {
        Self { first: now, last: now, laps: 0 }
    }

    /// Ends an interval. If it or the mean is too far from `nominal`, returns that length.
    pub fn lap(&mut self, now: Time, nominal: f64) -> Result<(), f64> {
        let lap = (now - std::mem::replace(&mut self.last, now)) as f64;
        self.laps += 1;
        let (laps, total) = (f64::from(self.laps), (now - self.first) as f64);
        if (lap - nominal).abs() > nominal * JITTER {
            return Err(lap);
        }
        if (total - laps * nominal).abs() > nominal * (JITTER + laps * MEAN_ERROR) {
            return Err(total / laps);
        }
        Ok(())
    }

    pub fn is_overdue(&self, now: Time, nominal: f64) -> bool {
        (now - self.last) as f64 > nominal * (1.0 + JITTER)
    }
}

#[derive(Default)]
pub struct OscillatorCheck {
    demand: Demand,
    from: Time,
    phases: Option<Stopwatch>,
}

impl OscillatorCheck {
    pub fn expect(&mut self, demand: Demand, from: Time) {
        if demand != self.demand {
            *self = Self { demand, from, phases: None };
        }
    }

    /// An edge of either kind.
    pub fn edge(&mut self, now: Time, seen: &mut Sightings) -> Verdict {
        match (self.demand, &mut self.phases) {
            _ if now < self.from => {}
            (Demand::Anything, _) => {}
            // It may finish the phase that it is in.
            (_, None) => self.phases = Some(Stopwatch::start(now)),
            (Demand::Silence, Some(_)) => {
                return Err(mismatch(now, "clk_out", "has edges", "none in power-down"));
            }
            (Demand::Hertz(hz), Some(phases)) => {
                phases.lap(now, half_period(hz)).map_err(|length| {
                    let found = format!("has phases of {:.2} µs", length / 1e3);
                    let expected = format!("{} ({hz} Hz)", nominal_in_words(half_period(hz)));
                    mismatch(now, "clk_out", found, expected)
                })?;
                if phases.laps == 16 {
                    seen.push(Seen::Oscillator(hz));
                }
            }
        }
        Ok(())
    }

    pub fn catch_up(&self, now: Time) -> Verdict {
        let since = self.phases.unwrap_or(Stopwatch::start(self.from));
        match self.demand {
            Demand::Hertz(hz) if now > self.from && since.is_overdue(now, half_period(hz)) => {
                let time = since.last + half_period(hz) as Time;
                Err(mismatch(time, "clk_out", "has no edge", format!("a clock of {hz} Hz")))
            }
            _ => Ok(()),
        }
    }
}

fn half_period(hz: u32) -> f64 {
    SECOND as f64 / f64::from(2 * hz)
}
