//! Keeps a capture's timing, as `at` and `speed` steps.

use std::time::Duration;

use crate::limits::{ASSUMED_SPEED, MAX_SPEED};
use crate::script::Action;

/// A time in a capture, or a span of it. Readers keep times within [`LATEST`] of zero.
pub(crate) type Nanos = i64;

/// Far enough for dates, and near enough that the difference of two times cannot overflow.
pub(crate) const LATEST: Nanos = 4_000_000_000 * SECOND;

pub(crate) const SECOND: Nanos = 1_000_000_000;

/// The time of tick number `count`, where `ticks` of them take `nanos`.
pub(crate) fn tick_time(count: u64, nanos: u64, ticks: u64) -> Nanos {
    (u128::from(count) * u128::from(nanos) / u128::from(ticks.max(1))).min(LATEST as u128) as Nanos
}

/// When a byte was clocked, or when a START or STOP came.
#[derive(Clone, Copy)]
pub(crate) struct Clocks {
    /// The first rising edge.
    pub first: Nanos,
    /// No earlier than the edge that comes `periods` after the first.
    pub last: Nanos,
    pub periods: u8,
    /// The most by which sampling can have shortened a span.
    pub slack: Nanos,
}

impl Clocks {
    pub fn instant(time: Nanos, slack: Nanos) -> Self {
        Self { first: time, last: time, periods: 0, slack }
    }
}

/// A transfer's events: when each came, if known, and how many clocks it takes.
type Events = [(Option<Clocks>, Nanos)];

#[derive(Default)]
pub(crate) struct Pace {
    origin: Option<Nanos>,
    /// The last `at`, so that none goes backwards.
    latest: Nanos,
    speed: Option<u32>,
}

impl Pace {
    /// The steps that time a transfer, each with the index of the event that it goes before.
    pub fn transfer(&mut self, events: &Events) -> Vec<(usize, Action)> {
        let speed = speed(events).filter(|&speed| self.speed.replace(speed) != Some(speed));
        let period = SECOND / Nanos::from(self.speed.unwrap_or(ASSUMED_SPEED));
        let mut timed = positions(events);
        let Some((_, position, clocks)) = timed.next() else {
            return Vec::new();
        };
        // Some exports give no time for START and the address.
        let mut start = clocks.first - position * period;
        let mut steps = Vec::from_iter(self.at(start).map(|at| (0, at)));
        steps.extend(speed.map(|speed| (0, Action::Speed(speed))));
        for (index, position, clocks) in timed {
            // Hosts dawdle between bytes, so only a lag of over a byte is worth a line.
            if clocks.first - start > (position + 10) * period {
                steps.extend(self.at(clocks.first).map(|at| (index, at)));
                start = clocks.first - position * period;
            }
        }
        steps
    }

    fn at(&mut self, time: Nanos) -> Option<Action> {
        let time = time.saturating_sub(*self.origin.get_or_insert(time));
        (time > self.latest).then(|| {
            self.latest = time;
            Action::At(Duration::from_nanos(time.unsigned_abs()))
        })
    }
}

/// The events that have a time: the index of each, and the clocks that come before it.
fn positions(events: &Events) -> impl Iterator<Item = (usize, Nanos, Clocks)> {
    let mut next = 0;
    events.iter().enumerate().filter_map(move |(index, &(clocks, length))| {
        next += length;
        Some((index, next - length, clocks?))
    })
}

/// The highest speed that the edges prove, so that jitter never makes a bus look too fast.
///
/// Single bytes see past pauses; the long span from the first byte makes the slack count for less.
fn speed(events: &Events) -> Option<u32> {
    let bytes = || positions(events).filter(|&(index, ..)| events[index].1 > 0);
    let proven = |(_, from, early): (usize, Nanos, Clocks),
                  (_, to, late): (usize, Nanos, Clocks)| {
        let span = (late.last - early.first).saturating_add(early.slack.max(late.slack));
        let periods = to - from + Nanos::from(late.periods);
        if span > 0 { periods * SECOND / span } else { 0 }
    };
    let first = bytes().next()?;
    let neighbours = bytes().zip(bytes().skip(1)).map(|(early, late)| proven(early, late));
    let spans = bytes().map(|byte| proven(byte, byte).max(proven(first, byte)));
    let hertz = neighbours.chain(spans).max()?.min(MAX_SPEED.into()) as u32;
    let beyond_three_digits = 10u32.pow(hertz.checked_ilog10()?.saturating_sub(2));
    Some(hertz - hertz % beyond_three_digits)
}
