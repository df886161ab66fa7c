//! Bus waveforms, and writers for the formats that hold levels.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::Transfer;

pub const CLOCK: u8 = 1;
pub const DATA: u8 = 2;
pub const CE: u8 = 4;

pub struct Wave {
    /// The time in nanoseconds, and the levels from then on.
    pub changes: Vec<(u64, u8)>,
    pub now: u64,
    pub period: u64,
}

impl Wave {
    pub fn new(idle: u8, period: u64) -> Self {
        Self { changes: vec![(0, idle)], now: period, period }
    }

    pub fn i2c(transfers: &[Transfer], period: u64) -> Self {
        let mut wave = Self::new(CLOCK | DATA, period);
        for transfer in transfers {
            wave.start().bytes(transfer).stop();
        }
        wave
    }

    pub fn spi(frames: &[Vec<u8>], period: u64) -> Self {
        let mut wave = Self::new(CE, period);
        for frame in frames {
            wave.set(CE, false, period / 2);
            for &byte in frame {
                wave.bits(byte.into(), 8);
            }
            wave.set(CE, true, period);
        }
        wave
    }

    /// Sets a line, then lets `nanos` pass.
    pub fn set(&mut self, line: u8, high: bool, nanos: u64) -> &mut Self {
        let before = self.changes.last().unwrap().1;
        let levels = if high { before | line } else { before & !line };
        if levels != before {
            self.changes.push((self.now, levels));
        }
        self.now += nanos;
        self
    }

    pub fn bits(&mut self, value: u16, count: u8) -> &mut Self {
        let (half, quarter) = (self.period / 2, self.period / 4);
        let rest = self.period - half - quarter;
        for bit in (0..count).rev() {
            self.set(DATA, value >> bit & 1 == 1, quarter)
                .set(CLOCK, true, half)
                .set(CLOCK, false, rest);
        }
        self
    }

    pub fn bytes(&mut self, bytes: &[(u8, bool)]) -> &mut Self {
        bytes
            .iter()
            .fold(self, |wave, &(byte, ack)| wave.bits(u16::from(byte) << 1 | u16::from(!ack), 9))
    }

    pub fn start(&mut self) -> &mut Self {
        let half = self.period / 2;
        self.set(DATA, true, half)
            .set(CLOCK, true, half)
            .set(DATA, false, half)
            .set(CLOCK, false, half)
    }

    pub fn stop(&mut self) -> &mut Self {
        let half = self.period / 2;
        self.set(DATA, false, half).set(CLOCK, true, half).set(DATA, true, half)
    }

    /// Drops the first changes, as a capture that starts late does.
    pub fn from(mut self, change: usize) -> Self {
        self.changes.drain(..change);
        self
    }

    /// A simulator's dump, with the bus among signals that could be taken for it.
    pub fn vcd(&self, names: &[&str]) -> Vec<u8> {
        let mut file = Vec::new();
        self.write_vcd(names, &mut vcd::Writer::new(&mut file)).unwrap();
        file
    }

    fn write_vcd(
        &self,
        names: &[&str],
        out: &mut vcd::Writer<&mut Vec<u8>>,
    ) -> std::io::Result<()> {
        out.timescale(1, vcd::TimescaleUnit::NS)?;
        out.add_module("board")?;
        let lcd_clock = out.add_wire(1, "clk")?;
        out.add_module("chip")?;
        let state = out.add_wire(2, "state")?;
        let volts = out.add_var(vcd::VarType::Real, 1, "bp0", None)?;
        let mut decoys = vec![out.add_wire(1, "scl_in")?, out.add_wire(1, "sda_oe")?];
        out.add_module("filter")?;
        for name in names {
            decoys.push(out.add_wire(1, name)?);
        }
        out.upscope()?;
        out.upscope()?;
        out.add_module("bus")?;
        let lines =
            names.iter().map(|name| out.add_wire(1, name)).collect::<Result<Vec<_>, _>>()?;
        out.upscope()?;
        out.upscope()?;
        out.enddefinitions()?;
        let mut before = None;
        for (index, &(time, levels)) in self.changes.iter().enumerate() {
            out.timestamp(time)?;
            if before.is_none() {
                decoys.iter().try_for_each(|&decoy| out.change_scalar(decoy, false))?;
            }
            if index % 101 == 0 {
                out.change_scalar(lcd_clock, index % 2 == 0)?;
                out.change_vector(state, [vcd::Value::V1, vcd::Value::X])?;
                out.change_real(volts, 1.1)?;
            }
            let changed = before.replace(levels).map_or(u8::MAX, |before| before ^ levels);
            for (bit, &line) in lines.iter().enumerate().filter(|(bit, _)| changed >> bit & 1 == 1)
            {
                out.change_scalar(line, levels >> bit & 1 == 1)?;
            }
        }
        Ok(())
    }

    fn csv(
        &self,
        time: &str,
        names: &[&str],
        comma: &str,
        stamp: impl Fn(u64) -> String,
    ) -> String {
        let row = |&(time, levels): &(u64, u8)| {
            let levels: String =
                (0..names.len()).map(|bit| format!("{comma}{}", levels >> bit & 1)).collect();
            format!("{}{levels}\n", stamp(time))
        };
        format!("{time}{comma}{}\n", names.join(comma))
            + &self.changes.iter().map(row).collect::<String>()
    }

    pub fn logic1(&self, names: &[&str]) -> String {
        self.csv("Time[s]", names, ", ", |time| format!("{:.9}", time as f64 / 1e9))
    }

    /// With a trigger 1 ms in, so that the first times are negative.
    pub fn logic2(&self, names: &[&str]) -> String {
        self.csv("Time [s]", names, ",", |time| format!("{:.9}", time as f64 / 1e9 - 0.001))
    }

    pub fn samples(&self, rate: u64) -> Vec<u8> {
        let level = |sample: u64| {
            let later =
                self.changes.partition_point(|&(time, _)| time * rate <= sample * 1_000_000_000);
            self.changes[later.max(1) - 1].1
        };
        (0..=self.now * rate / 1_000_000_000 + 1).map(level).collect()
    }

    /// Version 2 gets two-byte samples in a dozen pieces, listed backwards.
    pub fn sigrok(&self, names: &[&str], version: usize, rate: u64) -> Vec<u8> {
        let probes: String =
            names.iter().zip(1..).map(|(name, probe)| format!("probe{probe}={name}\n")).collect();
        let metadata = format!(
            "[global]\n\n[device 1]\ncapturefile=logic-1\nsamplerate={rate} Hz\n{probes}unitsize={version}\n"
        );
        let mut members = vec![
            ("version".into(), version.to_string().into()),
            ("metadata".into(), metadata.into()),
        ];
        if version == 1 {
            members.push(("logic-1".into(), self.samples(rate)));
        } else {
            let wide: Vec<_> =
                self.samples(rate).into_iter().flat_map(|levels| [levels, 0xFF]).collect();
            let pieces = wide.chunks(wide.len() / 11).enumerate().rev();
            members.extend(
                pieces.map(|(index, piece)| (format!("logic-1-{}", index + 1), piece.to_vec())),
            );
        }
        zipped(&members)
    }
}

pub fn zipped(members: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}
