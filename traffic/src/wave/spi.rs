//! Decodes SPI as the PCA8561B sees it: on the clock's rising edges, while CE is low.

use super::{Sample, Shifter};
use crate::error::Fault;
use crate::recorder::Recorder;

const CLOCK: usize = 0;
const DATA: usize = 1;
const CE: usize = 2;

pub(super) struct Decoder<'a> {
    recorder: &'a mut Recorder,
    shifter: Shifter,
    before: Option<Sample>,
    /// Whether the open transfer was under way at the first sample.
    joined_late: bool,
    /// Moves of the data in a transfer, by the level that the clock then has.
    moves: [u64; 2],
}

impl<'a> Decoder<'a> {
    pub fn new(recorder: &'a mut Recorder, shifter: Shifter) -> Self {
        Self {
            recorder,
            shifter,
            before: None,
            joined_late: false,
            moves: [0; 2],
        }
    }

    pub fn feed(&mut self, now: Sample) -> Result<(), Fault> {
        let before = self.before.replace(now);
        if !now.level(CE) && !self.recorder.is_open() {
            self.joined_late = before.is_none();
            self.recorder.start(self.shifter.instant(now))?;
        }
        let Some(before) = before else { return Ok(()) };
        self.shifter.observe(before, now);
        if now.level(CE) {
            return self.deselect(now);
        }
        self.moves[usize::from(now.level(CLOCK))] +=
            u64::from(before.level(DATA) != now.level(DATA));
        if now.level(CLOCK) && !before.level(CLOCK) {
            self.shifter.shift(now, now.level(DATA));
        }
        if self.shifter.count < 8 {
            return Ok(());
        }
        let (place, bits, _) = self.shifter.take();
        self.recorder.byte(place, bits as u8, None)
    }

    fn deselect(&mut self, now: Sample) -> Result<(), Fault> {
        let (place, bits, count) = self.shifter.take();
        // A capture triggered by CE's fall starts with CE low, and has missed nothing.
        if std::mem::take(&mut self.joined_late) {
            if count > 0 {
                self.recorder
                    .notes
                    .push("the capture starts mid-transfer: that transfer is left out".into());
                self.recorder.discard();
            } else if self.recorder.awaits_address() {
                self.recorder.discard();
            } else {
                self.recorder.notes.push("CE is low when the capture starts: the first transfer is kept, as it has whole bytes, but its start may be missing".into());
            }
        }
        self.recorder.bits(place, bits as u8, count)?;
        self.recorder.stop(self.shifter.instant(now))
    }

    pub fn finish(mut self) -> Result<(), Fault> {
        if self.joined_late {
            self.recorder.notes.push("CE is low throughout, so bytes are counted from the first clock, which may be mid-transfer".into());
        }
        if self.moves[1] > self.moves[0] {
            self.recorder.notes.push("the data mostly moves while the clock is high, as in SPI modes 1 and 2; it is read on rising edges, as the PCA8561B would".into());
        }
        let (place, bits, count) = self.shifter.take();
        self.recorder.bits(place, bits as u8, count)
    }
}
