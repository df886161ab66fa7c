//! One PCA8561: sixteen registers and a pointer.

use crate::register::{
    DEVICE_CTRL, DISPLAY, DISPLAY_CTRL_1, DISPLAY_CTRL_2, DeviceCtrl, DisplayCtrl1, DisplayCtrl2,
    END, RESET_KEY, SOFTWARE_RESET, stored_bits,
};
use crate::{Display, Picture};

#[derive(Clone, Debug)]
pub(crate) struct RegisterChip {
    /// The last one stands for everything past the map, and stores no bits.
    registers: [u8; END as usize + 1],
    pointer: u8,
}

impl RegisterChip {
    /// The state after any reset (§8.3.2): all zero, but for 64 Hz frames.
    pub fn new() -> Self {
        let mut registers = [0; _];
        registers[usize::from(DEVICE_CTRL)] = 0x04;
        Self { registers, pointer: 0 }
    }

    pub fn pointer(&self) -> u8 {
        self.pointer
    }

    pub fn point_at(&mut self, register: u8) {
        self.pointer = register.min(END);
    }

    pub fn advance(&mut self) {
        self.point_at(self.pointer + 1);
    }

    /// The byte that a read would give.
    pub fn peek(&self) -> u8 {
        self.get(self.pointer)
    }

    pub fn write(&mut self, value: u8) {
        if (self.pointer, value) == (SOFTWARE_RESET, RESET_KEY) {
            *self = Self::new();
        } else {
            self.registers[usize::from(self.pointer)] = value & stored_bits(self.pointer);
            self.advance();
        }
    }

    pub fn ram(&self) -> Picture {
        [0, 1, 2, 3].map(|backplane| {
            let byte = |index| self.get(DISPLAY + 3 * backplane + index);
            u32::from_le_bytes([byte(0), byte(1), byte(2), 0]).into()
        })
    }

    pub fn display(&self) -> Display {
        let DeviceCtrl { frame_hz, external_clock, clock_output } = self.get(DEVICE_CTRL).into();
        let DisplayCtrl1 { boost, mux, bias, enabled } = self.get(DISPLAY_CTRL_1).into();
        let DisplayCtrl2 { blinks, frame_inversion } = self.get(DISPLAY_CTRL_2).into();

        let mut picture = self.ram();
        picture[mux.backplanes()..].fill(0);
        let blinked = if blinks == 0 { picture } else { Picture::default() };
        let clocks_per_frame = 2 * mux.backplanes() as u32;
        Display {
            enabled,
            mux,
            bias,
            frame_inversion,
            clocks_per_frame,
            oscillator_hz: clocks_per_frame * frame_hz,
            external_clock,
            clock_output,
            boost,
            // `blinks` periods take two seconds, so as many half periods take one.
            blink_frames: frame_hz.checked_div(blinks),
            second_bank: [false; 2],
            pictures: [picture, blinked],
            unknown: Picture::default(),
        }
    }

    fn get(&self, register: u8) -> u8 {
        self.registers[usize::from(register)]
    }
}
