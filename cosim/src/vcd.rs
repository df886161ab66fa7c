//! The run as a value change dump, and a GTKWave layout to view it with.

use std::fmt::Write as _;
use std::io::{self, BufWriter, Write};

use segdrive_model::{Chip, Device, Level, Levels};
use segdrive_rtl::{Inputs, Outputs};
use vcd::{IdCode, ReferenceIndex, TimescaleUnit, VarType, Writer};

use crate::engine::{Core, Cores};
use crate::time::Time;

/// The LCD voltage in the dump. With it, thirds are whole volts.
const VLCD: f64 = 3.0;

/// A one-bit pin: its name, which chips have it, and its level.
type Pin<T> = (&'static str, fn(Chip) -> bool, fn(&T) -> bool);

/// The first chip's view of these is the `bus` scope.
const BUS: [Pin<Inputs>; 8] = [
    ("scl", |_| true, |pins| pins.scl_in),
    ("sda", |chip| !chip.is_spi(), |pins| pins.sda_in),
    ("sdio", Chip::is_spi, |pins| pins.sdio_in),
    ("ce_n", Chip::is_spi, |pins| pins.ce_n),
    ("clk", |_| true, |pins| pins.clk_in),
    ("sync", Chip::cascades, |pins| pins.sync_in),
    ("rst", |_| true, |pins| pins.rst),
    ("rst_n", Chip::has_registers, |pins| pins.rst_n),
];

const OUTPUTS: [Pin<Outputs>; 7] = [
    ("sda_oe", |chip| !chip.is_spi(), |pins| pins.sda_oe),
    ("sdio_oe", Chip::is_spi, |pins| pins.sdio_oe),
    ("scl_oe", Chip::stretches, |pins| pins.scl_oe),
    ("sync_oe", Chip::cascades, |pins| pins.sync_oe),
    ("clk_oe", |_| true, |pins| pins.clk_oe),
    ("boost", Chip::has_registers, |pins| pins.boost),
    ("half_bias", |_| true, |pins| pins.half_bias),
];

/// The model's state: a name, a width, and its value. `None` is the chip's number of segments.
type State = (&'static str, Option<usize>, fn(&Device) -> u64);

const MODEL: [State; 9] = [
    ("drives_data", Some(1), |device| {
        device.drive().level.is_some().into()
    }),
    ("enabled", Some(1), |device| device.display().enabled.into()),
    ("backplanes", Some(3), |device| {
        device.display().mux.backplanes() as u64
    }),
    ("pointer", Some(8), |device| device.pointer().into()),
    ("subaddress", Some(3), |device| device.subaddress().into()),
    ("ram0", None, |device| device.ram()[0]),
    ("ram1", None, |device| device.ram()[1]),
    ("ram2", None, |device| device.ram()[2]),
    ("ram3", None, |device| device.ram()[3]),
];

fn present<T>(pins: &[Pin<T>], chip: Chip) -> impl Iterator<Item = &Pin<T>> {
    pins.iter().filter(move |(_, has, _)| has(chip))
}

/// BP0 to BP3, then the segments.
fn electrodes(chip: Chip) -> impl Iterator<Item = String> {
    (0..4)
        .map(|pin| format!("bp{pin}"))
        .chain((0..chip.segments()).map(|pin| format!("s{pin}")))
}

/// In the order of [`electrodes`].
fn steps(levels: &Levels) -> impl Iterator<Item = Level> {
    levels.backplanes.into_iter().chain(levels.segments)
}

struct Variable {
    /// One for each bit, highest first.
    ids: Vec<IdCode>,
    voltage: bool,
    value: Option<u64>,
}

/// Where each group of one chip's variables begins.
struct Groups {
    outputs: usize,
    volts: usize,
    element: usize,
    registers: usize,
    model: usize,
    settled: usize,
    expected: usize,
}

pub struct Vcd {
    chip: Chip,
    writer: Writer<BufWriter<Box<dyn Write>>>,
    variables: Vec<Variable>,
    devices: Vec<Groups>,
    registers: Vec<u64>,
    unit: Time,
    /// In units.
    time: u64,
    /// The first error, kept for the end so that watching stays simple.
    error: Option<io::Error>,
}

impl Vcd {
    pub fn new(output: Box<dyn Write>, cores: &Cores, devices: &[Device]) -> io::Result<Self> {
        let mut vcd = Self {
            chip: cores.chip,
            writer: Writer::new(BufWriter::with_capacity(1 << 16, output)),
            variables: Vec::new(),
            devices: Vec::new(),
            registers: vec![0; cores.registers.len()],
            // sigrok makes a sample of every unit, so it is no finer than the bus needs.
            unit: if cores.chip.is_spi() { 1 } else { 10 },
            time: 0,
            error: None,
        };
        vcd.writer
            .version(concat!("segdrive ", env!("CARGO_PKG_VERSION")))?;
        vcd.writer.timescale(vcd.unit as u32, TimescaleUnit::NS)?;
        vcd.writer.add_module("bus")?;
        vcd.declare(
            present(&BUS, cores.chip)
                .map(|pin| (pin.0, 1))
                .chain([("mismatch", 1)]),
        )?;
        vcd.writer.upscope()?;
        for index in 0..devices.len() {
            vcd.declare_device(index, cores)?;
        }
        vcd.writer.enddefinitions()?;
        vcd.writer.timestamp(0)?;
        vcd.set(0, present(&BUS, cores.chip).count(), 0);
        for index in 0..devices.len() {
            vcd.outputs(0, index, &Outputs::default());
            vcd.levels(0, index, &crate::levels::decode(&Outputs::default()), None);
        }
        Ok(vcd)
    }

    fn declare_device(&mut self, index: usize, cores: &Cores) -> io::Result<()> {
        let chip = self.chip;
        self.writer.add_module(&format!("chip{index}"))?;
        let outputs = self.declare(present(&OUTPUTS, chip).map(|pin| (pin.0, 1)))?;
        self.writer.add_module("volts")?;
        let volts = self.declare(electrodes(chip).map(|name| (name, 0)))?;
        let element = self.declare([("bp0_minus_s0", 0)])?;
        self.writer.upscope()?;

        let registers = self.variables.len();
        let mut open: Vec<&str> = Vec::new();
        for net in cores.registers.iter() {
            let mut path: Vec<&str> = ["core"].into_iter().chain(net.name.split('.')).collect();
            let name = path.pop().unwrap_or_default();
            let shared = open.iter().zip(&path).take_while(|(a, b)| a == b).count();
            open[shared..]
                .iter()
                .try_for_each(|_| self.writer.upscope())?;
            path[shared..]
                .iter()
                .try_for_each(|scope| self.writer.add_module(scope))?;
            self.declare([(name, net.width)])?;
            open = path;
        }
        open.iter().try_for_each(|_| self.writer.upscope())?;

        self.writer.add_module("model")?;
        let model =
            self.declare(MODEL.map(|(name, width, _)| (name, width.unwrap_or(chip.segments()))))?;
        let settled = self.declare([("settled", 1)])?;
        let expected = self.declare(electrodes(chip).map(|name| (name, 0)))?;
        self.writer.upscope()?;
        self.devices.push(Groups {
            outputs,
            volts,
            element,
            registers,
            model,
            settled,
            expected,
        });
        self.writer.upscope()
    }

    /// Declares variables by name and width, 0 being a voltage, and returns the index of the first.
    ///
    /// A number is dumped bit by bit, because sigrok stops reading at the first vector. Viewers
    /// join the bits again.
    fn declare(
        &mut self,
        variables: impl IntoIterator<Item = (impl AsRef<str>, usize)>,
    ) -> io::Result<usize> {
        let first = self.variables.len();
        for (name, width) in variables {
            let mut add = |kind, bits, index| self.writer.add_var(kind, bits, name.as_ref(), index);
            let ids = match width {
                0 => vec![add(VarType::Real, 64, None)?],
                1 => vec![add(VarType::Wire, 1, None)?],
                _ => {
                    let bits = (0..width as i32).rev().map(ReferenceIndex::BitSelect);
                    bits.map(|bit| add(VarType::Wire, 1, Some(bit)))
                        .collect::<io::Result<_>>()?
                }
            };
            self.variables.push(Variable {
                ids,
                voltage: width == 0,
                value: None,
            });
        }
        Ok(first)
    }

    pub fn inputs(&mut self, now: Time, device: usize, inputs: &Inputs) {
        if device == 0 {
            self.set_all(
                now,
                0,
                present(&BUS, self.chip).map(|pin| pin.2(inputs).into()),
            );
        }
    }

    pub fn outputs(&mut self, now: Time, device: usize, outputs: &Outputs) {
        let values = present(&OUTPUTS, self.chip).map(|pin| pin.2(outputs).into());
        self.set_all(now, self.devices[device].outputs, values);
    }

    pub fn levels(&mut self, now: Time, device: usize, levels: &Levels, expected: Option<Levels>) {
        let Groups {
            volts,
            element,
            settled,
            expected: model_volts,
            ..
        } = self.devices[device];
        let count = 4 + self.chip.segments();
        let bits = |fraction: f64| (fraction * VLCD).to_bits();
        self.set_all(
            now,
            volts,
            steps(levels)
                .take(count)
                .map(|level| bits(level.fraction())),
        );
        let across = f64::from(levels.backplanes[0] as i8 - levels.segments[0] as i8) / 6.0;
        self.set(now, element, bits(across));
        self.set(now, settled, expected.is_some().into());
        if let Some(expected) = expected {
            self.set_all(
                now,
                model_volts,
                steps(&expected)
                    .take(count)
                    .map(|level| bits(level.fraction())),
            );
        }
    }

    pub fn registers(&mut self, now: Time, device: usize, core: &mut dyn Core) {
        let mut values = std::mem::take(&mut self.registers);
        core.read_registers(&mut values);
        self.set_all(now, self.devices[device].registers, values.iter().copied());
        self.registers = values;
    }

    pub fn model(&mut self, now: Time, devices: &[Device]) {
        for (index, device) in devices.iter().enumerate() {
            self.set_all(
                now,
                self.devices[index].model,
                MODEL.iter().map(|state| state.2(device)),
            );
        }
    }

    pub fn mismatch(&mut self, now: Time) {
        self.set(now, present(&BUS, self.chip).count(), 1);
    }

    pub fn finish(mut self, now: Time) -> io::Result<()> {
        self.error.map_or(Ok(()), Err)?;
        self.writer
            .timestamp((now / self.unit).max(self.time + 1))?;
        self.writer.flush()
    }

    fn set_all(&mut self, now: Time, first: usize, values: impl Iterator<Item = u64>) {
        (first..)
            .zip(values)
            .for_each(|(index, value)| self.set(now, index, value));
    }

    fn set(&mut self, now: Time, index: usize, value: u64) {
        let before = self.variables[index].value.replace(value);
        let changed = before.map_or(u64::MAX, |before| before ^ value);
        if changed != 0 && self.error.is_none() {
            self.error = self.write(now, index, value, changed).err();
        }
    }

    fn write(&mut self, now: Time, index: usize, value: u64, changed: u64) -> io::Result<()> {
        if now / self.unit > self.time {
            self.time = now / self.unit;
            self.writer.timestamp(self.time)?;
        }
        let Variable { ids, voltage, .. } = &self.variables[index];
        if *voltage {
            return self.writer.change_real(ids[0], f64::from_bits(value));
        }
        let mut bits = ids
            .iter()
            .rev()
            .enumerate()
            .filter(|(bit, _)| changed >> bit & 1 == 1);
        bits.try_for_each(|(bit, &id)| self.writer.change_scalar(id, value >> bit & 1 == 1))
    }
}

/// A GTKWave save file that shows the first chip of the VCD with this file name.
pub fn gtkwave_layout(cores: &Cores, vcd_name: &str) -> String {
    // GTKWave's flags for a heading, a bit, a hexadecimal number and a stepped analogue trace.
    const HEADING: &str = "@200";
    const BIT: &str = "@28";
    const HEX: &str = "@22";
    const ANALOGUE: &str = "@88028";
    const TALLER: &str = "@20000\n-";

    let chip = cores.chip;
    let name: String = vcd_name
        .chars()
        .filter(|&c| !c.is_control() && c != '"')
        .collect();
    let mut text = format!("[dumpfile] \"{name}\"\n[timestart] 0\n*-22.0 0\n[signals_width] 220\n");
    let mut group = |title: &str, signals: Vec<(String, usize)>| {
        _ = writeln!(text, "{HEADING}\n-{title}");
        for (signal, width) in signals {
            _ = match width {
                0 => writeln!(text, "{ANALOGUE}\n{signal}\n{TALLER}"),
                1 => writeln!(text, "{BIT}\n{signal}"),
                _ => {
                    let bits: String = (0..width)
                        .rev()
                        .map(|bit| format!(" {signal}[{bit}]"))
                        .collect();
                    writeln!(text, "{HEX}\n#{{{signal}[{}:0]}}{bits}", width - 1)
                }
            };
        }
    };
    let bus = present(&BUS, chip).map(|pin| pin.0).chain(["mismatch"]);
    group("Bus", bus.map(|name| (format!("bus.{name}"), 1)).collect());
    group(
        "Pins",
        present(&OUTPUTS, chip)
            .map(|pin| (format!("chip0.{}", pin.0), 1))
            .collect(),
    );
    let volts = ["bp0", "bp1", "bp2", "bp3", "s0", "s1", "bp0_minus_s0"];
    group(
        "Glass, in volts",
        volts.map(|name| (format!("chip0.volts.{name}"), 0)).into(),
    );
    let main = [
        "state", "shift", "column", "pointer", "mode_e", "mode_m", "current", "second",
    ];
    let registers = cores.registers.iter().filter(|net| {
        main.iter()
            .any(|name| net.name.ends_with(&format!(".{name}")))
    });
    group(
        "Core",
        registers
            .map(|net| (format!("chip0.core.{}", net.name), net.width))
            .collect(),
    );
    let state = MODEL.map(|(name, width, _)| (name, width.unwrap_or(chip.segments())));
    let model = state
        .into_iter()
        .chain([("settled", 1), ("bp0", 0), ("s0", 0)]);
    group(
        "Model",
        model
            .map(|(name, width)| (format!("chip0.model.{name}"), width))
            .collect(),
    );
    text
}
