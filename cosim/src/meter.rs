//! Reads the glass as a voltmeter would: RMS and DC across every element, from the pins alone.

use segdrive_model::{Display, Levels, Picture};

use crate::glass::Glass;
use crate::levels::begins_period;
use crate::rig::Rig;
use crate::time::{MILLISECOND, SECOND, Time};

/// Each change of one chip's outputs.
pub type Trace = Vec<(Time, Levels)>;

/// One chip's part of the glass. Voltages are fractions of the LCD voltage.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    pub lit: Picture,
    pub v_on: Option<f64>,
    pub v_off: Option<f64>,
    pub dc: f64,
    pub frame_hz: f64,
}

/// Lets the picture settle, and measures one period of every chip.
///
/// A display that blinks is measured in the half that shows its picture. The model only chooses
/// that moment, and the threshold between lit and dark.
pub fn measure(rig: &mut Rig, glass: &Glass) -> Vec<Reading> {
    let displays: Vec<Display> =
        rig.monitor.model.devices().iter().map(|device| device.display()).collect();
    let segments = rig.monitor.model.chip().segments();
    let enabled = displays.iter().filter(|display| display.enabled);
    let frames = enabled.filter_map(|display| frame_time(rig, display));
    // Parked outputs take no time to measure. Frozen ones must be seen to stand still.
    let frozen = displays.iter().any(|display| display.enabled);
    let frame = frames.max().unwrap_or(if frozen { 5 * MILLISECOND } else { MILLISECOND / 4 });
    let period = frame << u32::from(displays.iter().any(|display| display.frame_inversion));
    let blink_frames = displays.iter().filter_map(|display| display.blink_frames).max();
    // SYNC can unsettle a chip again. Chips that never agree are measured as they are.
    for _ in 0..4 {
        let frames = rig.monitor.scoreboard.frames_to_settle(rig.board.now);
        rig.wait((frame as f64 * frames) as Time);
    }

    let mut readings = vec![None; displays.len()];
    let give_up = rig.board.now + frame * u64::from(blink_frames.map_or(0, |frames| frames + 8));
    while readings.iter().any(Option::is_none) {
        let begin = rig.board.now;
        rig.monitor.traces =
            rig.monitor.levels.iter().map(|&levels| vec![(begin, levels)]).collect();
        rig.wait(period * 17 / 8);
        let (traces, end) = (std::mem::take(&mut rig.monitor.traces), rig.board.now);
        let last_try = end >= give_up || rig.monitor.halted();
        for (device, slot) in readings.iter_mut().enumerate().filter(|(_, slot)| slot.is_none()) {
            let under = glass.backplanes_for(device);
            let reading = read(&traces[under], &traces[device], end, &displays[under], segments);
            if last_try || shows_its_picture(&reading, &displays[device]) {
                *slot = Some(reading);
            }
        }
    }
    readings.into_iter().flatten().collect()
}

/// How long the slowest chip takes for a frame, enabled or not. Zero if no clock runs.
pub fn longest_frame(rig: &Rig) -> Time {
    let devices = rig.monitor.model.devices().iter();
    devices.filter_map(|device| frame_time(rig, &device.display())).max().unwrap_or(0)
}

fn frame_time(rig: &Rig, display: &Display) -> Option<Time> {
    let external = display.external_clock || rig.board.overrides_oscillators();
    // The chips of a cascade run on the first one's oscillator.
    let maker = rig.monitor.model.devices().first().filter(|_| rig.monitor.model.chip().cascades());
    let oscillator_hz =
        maker.map_or(display.oscillator_hz, |device| device.display().oscillator_hz);
    let hz = if external { rig.board.external_hz()? } else { oscillator_hz.into() };
    Some((SECOND as f64 * f64::from(display.clocks_per_frame) / hz) as Time)
}

fn shows_its_picture(reading: &Reading, display: &Display) -> bool {
    let differs =
        |row: usize| (reading.lit[row] ^ display.pictures[0][row]) & !display.unknown[row] != 0;
    display.blink_frames.is_none()
        || !display.enabled
        || !(0..display.mux.backplanes()).any(differs)
}

/// Measures the elements where the backplanes of one trace cross the segments of another.
fn read(
    backplanes: &Trace,
    segments: &Trace,
    end: Time,
    display: &Display,
    width: usize,
) -> Reading {
    let mut starts =
        backplanes.windows(2).rev().filter(|pair| begins_period(&pair[0].1, &pair[1].1));
    let period = starts.next().zip(starts.next()).map(|(last, before)| (before[1].0, last[1].0));
    let (begin, end) = period.unwrap_or((backplanes[0].0, end));
    let length = (end - begin).max(1) as f64;

    let changes = backplanes.iter().chain(segments).map(|(time, _)| *time);
    let mut times: Vec<Time> =
        changes.filter(|time| (begin..end).contains(time)).chain([begin, end]).collect();
    times.sort_unstable();
    times.dedup();
    let at =
        |trace: &Trace, time: Time| trace[trace.partition_point(|(from, _)| *from <= time) - 1].1;
    // In whole sixths and nanoseconds, so that halves which cancel give exactly zero.
    let mut sums = [[(0_i64, 0_i64); 40]; 4];
    for span in times.windows(2) {
        let (under, over, time) =
            (at(backplanes, span[0]), at(segments, span[0]), (span[1] - span[0]) as i64);
        for (row, backplane) in sums.iter_mut().zip(under.backplanes) {
            for ((sum, squares), segment) in row.iter_mut().zip(over.segments) {
                let volts = backplane as i64 - segment as i64;
                (*sum, *squares) = (*sum + volts * time, *squares + volts * volts * time);
            }
        }
    }

    let frames = if display.frame_inversion { 2.0 } else { 1.0 };
    let frame_hz = period.map_or(0.0, |_| frames * SECOND as f64 / length);
    let mut reading = Reading { frame_hz, ..Reading::default() };
    let (on, off) = display.rms();
    for (row, sums) in sums.iter().enumerate() {
        for (column, &(sum, squares)) in sums[..width].iter().enumerate() {
            let rms = (squares as f64 / length).sqrt() / 6.0;
            let lit = rms > (on + off) / 2.0;
            reading.lit[row] |= u64::from(lit) << column;
            reading.dc = reading.dc.max(sum.abs() as f64 / length / 6.0);
            if lit {
                reading.v_on = Some(reading.v_on.map_or(rms, |lowest| lowest.min(rms)));
            } else {
                reading.v_off = Some(reading.v_off.map_or(rms, |highest| highest.max(rms)));
            }
        }
    }
    reading
}
