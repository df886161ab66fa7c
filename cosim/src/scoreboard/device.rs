//! All the checks on one chip, and when each of them applies.

use segdrive_model::{Chip, Command, Display, Levels, Meaning, Picture, Straps, System};
use segdrive_rtl::{Inputs, Outputs};

use super::bus::BusCheck;
use super::oscillator::{Demand, OscillatorCheck};
use super::pace::Pace;
use super::stretch::StretchCheck;
use super::sync::{SYNC_DELAY, SyncCheck};
use super::watch::{Watch, Wrong};
use super::waveform::{Step, WaveformCheck, difference};
use super::{Mismatch, PROPAGATION, Seen, Sightings, Verdict, mismatch};
use crate::levels;
use crate::time::{SECOND, SystemClock, Time};
use crate::transcript::Position;

/// What the model has been told, and the core may not have acted on: a command can wait for its
/// acknowledge clock (PCA8576C §7.11), so its deadlines start only then.
#[derive(Default)]
struct Pending {
    any: bool,
    mode: bool,
    blinking: bool,
    elements: Picture,
}

pub struct DeviceCheck {
    pub straps: Straps,
    chip: Chip,
    index: usize,
    display: Display,
    osc_pin: bool,
    pending: Pending,
    pace: Pace,
    /// The frame count from which the mode must show.
    settled_at: f64,
    /// The frame count from which the outputs must show a jump to SYNC, or have last moved.
    steady_at: f64,
    /// The frame count by which the last change of any kind is over.
    calm_at: f64,
    bus: BusCheck,
    stretch: StretchCheck,
    sync: SyncCheck,
    oscillator: OscillatorCheck,
    waveform: WaveformCheck,
    parked: Watch<Levels>,
    clk_oe: Watch<bool>,
    boost: Watch<bool>,
}

impl DeviceCheck {
    pub fn new(model: &System, index: usize, clock: SystemClock) -> Self {
        let (chip, device) = (model.chip(), &model.devices()[index]);
        // A chip that hears SYNC just before it would pull it may be some cycles early.
        let shares_sync = chip.cascades() && model.devices().len() > 1;
        let slack = if shares_sync { clock.time_of(4) } else { 0 } + 2;
        Self {
            straps: device.straps(),
            chip,
            index,
            display: device.display(),
            osc_pin: false,
            pending: Pending {
                any: true,
                mode: true,
                ..Pending::default()
            },
            pace: Pace::default(),
            settled_at: f64::INFINITY,
            steady_at: 0.0,
            calm_at: 0.0,
            bus: BusCheck::new(chip.is_spi()),
            stretch: StretchCheck::default(),
            sync: SyncCheck::default(),
            oscillator: OscillatorCheck::default(),
            waveform: WaveformCheck::new(chip, slack),
            parked: Watch::new(levels::decode(&Outputs::default())),
            clk_oe: Watch::new(false),
            boost: Watch::new(false),
        }
    }

    pub fn expected_levels(&self) -> Option<Levels> {
        if self.display.enabled {
            self.waveform.expected
        } else {
            Some(Levels::parked(self.chip))
        }
    }

    /// How many more frames may pass before the outputs show all that the chip has been told.
    pub fn frames_to_settle(&self) -> f64 {
        if self.display.enabled {
            self.calm_at - self.pace.frames
        } else {
            0.0
        }
    }

    fn is_external(&self) -> bool {
        self.osc_pin || self.display.external_clock
    }

    fn is_settled(&self) -> bool {
        self.pace.frames >= self.settled_at
    }

    fn clocks_per_frame(&self) -> u64 {
        self.display.clocks_per_frame.into()
    }

    pub fn inputs_changed(&mut self, now: Time, before: &Inputs, after: &Inputs) -> Verdict {
        if after.osc != self.osc_pin {
            self.osc_pin = after.osc;
            self.disturb(now)?;
        }
        if before.clk_in != after.clk_in && self.is_external() {
            self.clock_edge(now, after.clk_in)?;
        }
        if before.scl_in && !after.scl_in {
            self.bus.scl_fell(now);
        }
        let (frame, settled) = (self.clocks_per_frame(), self.is_settled());
        if before.sync_in && !after.sync_in && self.sync.line_fell(&self.pace, frame, settled) {
            self.waveform.unlock();
            self.steady_at = self.pace.frames + 0.5;
            // Its own SYNC, a frame on, may move the others.
            self.calm_at = self.calm_at.max(self.pace.frames + 1.25);
        }
        Ok(())
    }

    pub fn outputs_changed(
        &mut self,
        now: Time,
        before: &Outputs,
        after: &Outputs,
        seen: &mut Sightings,
    ) -> Verdict {
        if before.clk_out != after.clk_out && !self.is_external() && after.clk_oe {
            self.oscillator.edge(now, seen)?;
            self.clock_edge(now, after.clk_out)?;
        }
        if before.sync_oe != after.sync_oe {
            self.catch_up(now)?;
            let (frame, settled) = (self.clocks_per_frame(), self.is_settled());
            self.sync
                .pull(now, after.sync_oe, &self.pace, frame, settled, seen)?;
        }
        if before.scl_oe != after.scl_oe {
            self.stretch.hold(now, after.scl_oe, self.pace.ticks)?;
            seen.push(Seen::Stretch);
        }
        self.bus.outputs_changed(now, after)?;
        self.clk_oe
            .set(now, after.clk_oe)
            .map_err(flag("clk_oe is"))?;
        self.boost.set(now, after.boost).map_err(flag("boost is"))
    }

    fn clock_edge(&mut self, now: Time, high: bool) -> Verdict {
        self.catch_up(now)?;
        if high {
            self.pace.last_rise = now;
            return Ok(());
        }
        self.pace.tick(now, &self.display);
        self.waveform.tick(&self.pace);
        if !self.is_settled() {
            self.sync.forget(&self.pace);
        }
        self.stretch.tick(now, self.pace.ticks)
    }

    pub fn levels_changed(&mut self, now: Time, levels: &Levels, seen: &mut Sightings) -> Verdict {
        self.parked.set(now, *levels).map_err(not_parked)?;
        self.catch_up(now)?;
        if !self.display.enabled || !self.is_settled() || self.pace.frames < self.steady_at {
            return Ok(());
        }
        self.steady_at = self.pace.frames;
        let before = self
            .waveform
            .lock
            .as_ref()
            .map(|lock| (lock.step, lock.began));
        let turns = self.waveform.blink.as_ref().map(|tracker| tracker.turns);
        self.waveform.step(
            now,
            levels,
            &self.display,
            &self.pace,
            &self.pending.elements,
        )?;

        let (device, display, external) = (self.index, self.display, self.is_external());
        if self
            .waveform
            .lock
            .as_ref()
            .is_some_and(|lock| lock.steps % 64 == 2 * display.mux.backplanes())
        {
            seen.push(Seen::Frame {
                device,
                display,
                external,
            });
        }
        if turns == Some(2)
            && self
                .waveform
                .blink
                .as_ref()
                .is_some_and(|tracker| tracker.turns == 3)
        {
            seen.push(Seen::BlinkPeriod { device, display });
        }
        self.check_alignment(now, before)
    }

    /// The outputs must keep step with CLK and SYNC, where the chip itself makes those.
    fn check_alignment(&self, now: Time, ended: Option<(Step, Time)>) -> Verdict {
        if !self.pace.counts_edges
            && self.display.clock_output
            && now - self.pace.last_tick > PROPAGATION
        {
            return Err(mismatch(
                now,
                "bp",
                "moves when CLK has not just fallen",
                "30 µs at most",
            ));
        }
        let last_slot = Step {
            slot: self.display.mux.backplanes() - 1,
            inverted: false,
        };
        match (ended, self.sync.mark) {
            (Some((step, began)), Some((_, marked)))
                if step == last_slot
                    && !(marked..=marked + PROPAGATION + SYNC_DELAY).contains(&began) =>
            {
                Err(mismatch(
                    began,
                    "bp",
                    "starts the last slot without SYNC",
                    "the two together",
                ))
            }
            _ => Ok(()),
        }
    }

    /// Checks every deadline that has passed.
    pub fn catch_up(&mut self, now: Time) -> Verdict {
        self.pace.advance(now, &self.display);
        self.bus.catch_up(now)?;
        self.clk_oe.check(now).map_err(flag("clk_oe is"))?;
        self.boost.check(now).map_err(flag("boost is"))?;
        self.oscillator.catch_up(now)?;
        if !self.display.enabled {
            self.parked.check(now).map_err(not_parked)?;
        } else if self.waveform.lock.is_none()
            && self.pace.frames > self.settled_at.max(self.steady_at) + 1.5
        {
            return Err(mismatch(
                now,
                "bp",
                "stands still",
                "the waveform of an enabled display",
            ));
        }
        self.waveform.catch_up(now, &self.display, &self.pace)?;
        if self.chip.cascades() && self.is_settled() {
            self.sync
                .catch_up(now, &self.pace, self.clocks_per_frame())?;
        }
        Ok(())
    }

    pub fn data_sampled(&mut self, now: Time) -> Verdict {
        self.bus.sampled(now)?;
        self.stretch.scl_rose(now, self.pace.ticks)
    }

    /// A stretch has begun or ended, and the data line must be right `from` then.
    pub fn stretched(&mut self, now: Time, from: Time) {
        self.bus.postpone(from);
        self.stretch.stretched(now, self.pace.ticks);
    }

    /// A core may start a blink period afresh when it is told how to blink, even as before.
    pub fn byte_ended(&mut self, meaning: Meaning) {
        use Command::{BankSelect, BlinkSelect};
        if matches!(
            meaning,
            Meaning::Command {
                command: BankSelect { .. } | BlinkSelect { .. },
                ..
            } | Meaning::Write {
                register: 1 | 3,
                ..
            }
        ) {
            (self.pending.any, self.pending.blinking) = (true, true);
            self.waveform.restart_blinking(f64::INFINITY);
        }
    }

    pub fn bit_ended(&mut self, now: Time, model: &System, position: Position) -> Verdict {
        let device = &model.devices()[self.index];
        self.bus.next_bit(now, device.drive())?;
        self.learn(now, device.display())?;
        match position {
            Position::Eighth if self.chip.stretches() => {
                self.stretch.byte_ended(device.store(), self.pace.ticks)
            }
            Position::Acknowledge => self.stretch.acknowledged(now, self.pace.ticks),
            _ => {}
        }
        if position == Position::Eighth && !self.chip.is_spi() {
            Ok(())
        } else {
            self.commit(now)
        }
    }

    pub fn transfer_ended(&mut self, now: Time, model: &System) -> Verdict {
        self.bus.transfer_ended(now)?;
        self.learn(now, model.devices()[self.index].display())?;
        self.commit(now)
    }

    pub fn reset(&mut self, now: Time, model: &System) -> Verdict {
        self.bus.reset(now)?;
        self.stretch = StretchCheck::default();
        self.learn(now, model.devices()[self.index].display())?;
        self.disturb(now)
    }

    /// The clock has changed, or the chip was reset: it has two frames to settle.
    pub fn disturb(&mut self, now: Time) -> Verdict {
        self.catch_up(now)?;
        self.unsettle();
        self.commit(now)
    }

    fn unsettle(&mut self) {
        (self.pending.any, self.pending.mode) = (true, true);
        self.settled_at = f64::INFINITY;
        self.pace.counts_edges = self.is_external() || !self.chip.has_registers();
        self.waveform.unlock();
        self.sync.forget(&self.pace);
    }

    /// Takes the model's new state, and stops demanding whatever it has changed.
    fn learn(&mut self, now: Time, new: Display) -> Verdict {
        if new == self.display {
            return Ok(());
        }
        self.catch_up(now)?;
        let old = std::mem::replace(&mut self.display, new);
        self.pending.any = true;
        for (row, elements) in self.pending.elements.iter_mut().enumerate() {
            let differs = |half: usize| old.pictures[half][row] ^ new.pictures[half][row];
            *elements |= differs(0) | differs(1) | old.unknown[row] ^ new.unknown[row];
        }
        let Display {
            pictures,
            unknown,
            blink_frames,
            boost,
            ..
        } = old;
        if (Display {
            pictures,
            unknown,
            blink_frames,
            boost,
            ..new
        }) != old
        {
            self.unsettle();
            self.pace.change_mode(&old, &new);
            self.oscillator.expect(Demand::Anything, now);
            self.clk_oe
                .expect(now, None, now)
                .map_err(flag("clk_oe is"))?;
        }
        if new.enabled {
            self.parked.expect(now, None, now).map_err(not_parked)?;
        }
        if new.boost != old.boost {
            self.boost
                .expect(now, None, now)
                .map_err(flag("boost is"))?;
        }
        Ok(())
    }

    /// Starts the deadlines of whatever is pending.
    fn commit(&mut self, now: Time) -> Verdict {
        if !self.pending.any {
            return Ok(());
        }
        let (pending, display) = (std::mem::take(&mut self.pending), self.display);
        self.pace.advance(now, &display);
        let deadline = self.pace.deadline(&display);
        self.waveform.excuse(pending.elements, deadline, &self.pace);
        self.calm_at = deadline;
        if pending.blinking {
            self.waveform.restart_blinking(deadline);
        }
        if pending.mode {
            self.settled_at = deadline;
            self.expect_clock_output(now)?;
        }
        let parked = (!display.enabled).then(|| Levels::parked(self.chip));
        self.parked
            .expect(now, parked, now + PROPAGATION)
            .map_err(not_parked)?;
        self.boost
            .expect(now, Some(display.boost), now + PROPAGATION)
            .map_err(flag("boost is"))
    }

    fn expect_clock_output(&mut self, now: Time) -> Verdict {
        let display = &self.display;
        let frame = SECOND * u64::from(display.clocks_per_frame) / u64::from(display.oscillator_hz);
        let settling = (frame as f64 * (self.settled_at - self.pace.frames)) as Time;
        let (drives, demand, from) = match (self.is_external(), display.clock_output) {
            _ if self.chip.has_registers() && !display.enabled => {
                (None, Demand::Silence, now + PROPAGATION)
            }
            // OSC = 1 with COE = 1 contradicts PCA8561 §8.2.1.1.
            (true, true) if self.chip.has_registers() => (None, Demand::Anything, now),
            (false, true) => (
                Some(true),
                Demand::Hertz(display.oscillator_hz),
                now + settling,
            ),
            _ => (Some(false), Demand::Anything, now),
        };
        self.oscillator.expect(demand, from);
        let delay = if self.chip.has_registers() {
            settling
        } else {
            PROPAGATION
        };
        self.clk_oe
            .expect(now, drives, now + delay)
            .map_err(flag("clk_oe is"))
    }
}

fn flag(pin: &'static str) -> impl Fn(Wrong<bool>) -> Mismatch {
    move |Wrong(time, found, expected)| mismatch(time, pin, u8::from(found), u8::from(expected))
}

fn not_parked(Wrong(time, found, expected): Wrong<Levels>) -> Mismatch {
    let (pin, found, expected) = difference(&found, &expected).unwrap_or_default();
    mismatch(
        time,
        &pin,
        found,
        format!("{expected} while the display is disabled"),
    )
}
