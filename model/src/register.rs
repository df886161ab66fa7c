//! The PCA8561's register map (§8.1) and the fields of its control registers (§8.2).

use std::fmt;

use crate::command::mode_in_words;
use crate::{Bias, Mux};

pub(crate) const SOFTWARE_RESET: u8 = 0x00;
pub(crate) const DEVICE_CTRL: u8 = 0x01;
pub(crate) const DISPLAY_CTRL_1: u8 = 0x02;
pub(crate) const DISPLAY_CTRL_2: u8 = 0x03;
/// The first display register. Each backplane has three.
pub(crate) const DISPLAY: u8 = 0x04;
/// One past the last register, where the pointer stops.
pub(crate) const END: u8 = 0x10;

/// The value that makes Software_reset act (§8.3.4).
pub(crate) const RESET_KEY: u8 = 0x2C;

/// The bits of a register that hold something (Table 5).
pub(crate) fn stored_bits(register: u8) -> u8 {
    match (register, elements(register)) {
        (DEVICE_CTRL | DISPLAY_CTRL_1, _) => 0x1F,
        (DISPLAY_CTRL_2, _) => 0x07,
        (_, Some((_, 16))) => 0x03,
        (_, Some(_)) => 0xFF,
        (_, None) => 0,
    }
}

/// The backplane of a display register and the segment of its bit 0 (Table 10).
pub(crate) fn elements(register: u8) -> Option<(usize, usize)> {
    (DISPLAY..END).contains(&register).then(|| {
        let index = usize::from(register - DISPLAY);
        (index / 3, index % 3 * 8)
    })
}

/// Register 01h (Table 6).
pub(crate) struct DeviceCtrl {
    pub frame_hz: u32,
    pub external_clock: bool,
    pub clock_output: bool,
}

impl From<u8> for DeviceCtrl {
    fn from(value: u8) -> Self {
        Self {
            frame_hz: 32 * (1 + u32::from(value >> 2 & 0b111)),
            external_clock: value & 0b10 != 0,
            clock_output: value & 0b01 != 0,
        }
    }
}

impl fmt::Display for DeviceCtrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let source = if self.external_clock { "external" } else { "internal" };
        let output = if self.clock_output { ", CLK output on" } else { "" };
        write!(f, "{} Hz frames, {source} clock{output}", self.frame_hz)
    }
}

/// Register 02h (Table 7).
pub(crate) struct DisplayCtrl1 {
    pub boost: bool,
    pub mux: Mux,
    pub bias: Bias,
    pub enabled: bool,
}

impl From<u8> for DisplayCtrl1 {
    fn from(value: u8) -> Self {
        Self {
            boost: value & 0x10 != 0,
            mux: Mux::ALL[usize::from(3 - (value >> 2 & 0b11))],
            bias: Bias::from_bit(value & 0b10 != 0),
            enabled: value & 0b01 != 0,
        }
    }
}

impl fmt::Display for DisplayCtrl1 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let boost = if self.boost { ", boost" } else { "" };
        write!(f, "{}{boost}", mode_in_words(self.enabled, self.mux, self.bias))
    }
}

/// Register 03h (Table 8).
pub(crate) struct DisplayCtrl2 {
    /// Blinks in two seconds; 0 is off.
    pub blinks: u32,
    pub frame_inversion: bool,
}

impl From<u8> for DisplayCtrl2 {
    fn from(value: u8) -> Self {
        Self {
            blinks: [0, 1, 2, 4][usize::from(value >> 1 & 0b11)],
            frame_inversion: value & 1 != 0,
        }
    }
}

impl fmt::Display for DisplayCtrl2 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let inversion = if self.frame_inversion { "frame" } else { "line" };
        match self.blinks {
            0 => write!(f, "no blinking, {inversion} inversion"),
            blinks => write!(f, "blink at {} Hz, {inversion} inversion", f64::from(blinks) / 2.0),
        }
    }
}

/// What a register is for, such as "Device_ctrl".
pub(crate) fn name(register: u8) -> String {
    match (register, elements(register)) {
        (SOFTWARE_RESET, _) => "Software_reset".to_owned(),
        (DEVICE_CTRL, _) => "Device_ctrl".to_owned(),
        (DISPLAY_CTRL_1, _) => "Display_ctrl_1".to_owned(),
        (DISPLAY_CTRL_2, _) => "Display_ctrl_2".to_owned(),
        (_, Some((backplane, first))) => {
            let last = first + stored_bits(register).count_ones() as usize - 1;
            format!("COM{backplane}, SEG{first} to SEG{last}")
        }
        (_, None) => "past the last register".to_owned(),
    }
}

/// A register with its value in words.
pub(crate) fn contents(register: u8, value: u8) -> String {
    let name = name(register);
    match (register, value) {
        (SOFTWARE_RESET, RESET_KEY) => format!("{name}: reset the chip"),
        (SOFTWARE_RESET, _) => format!("{name}: no reset"),
        (DEVICE_CTRL, _) => format!("{name}: {}", DeviceCtrl::from(value)),
        (DISPLAY_CTRL_1, _) => format!("{name}: {}", DisplayCtrl1::from(value)),
        (DISPLAY_CTRL_2, _) => format!("{name}: {}", DisplayCtrl2::from(value)),
        (END.., _) => name,
        _ => format!("display data for {name}"),
    }
}
