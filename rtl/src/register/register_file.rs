use rust_hdl::prelude::*;

use super::Description;
use super::row_registers::RowRegisters;
use crate::display::{Blink, Mux};
use crate::parts::Setting;

/// The register map and its address pointer (PCA8561 §8.1, Table 5).
#[derive(LogicBlock, Default)]
pub struct RegisterFile {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// High through a transfer that writes. Its first byte is the pointer.
    pub in_transfer: Signal<In, Bit>,
    /// These three come from the bus target.
    pub byte_received: Signal<In, Bit>,
    pub byte_sent: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    /// The register under the pointer. Valid two cycles after a strobe.
    pub reply: Signal<Out, Bits<8>>,
    /// Device_ctrl's FF, OSC and COE.
    pub frame_rate: Signal<Out, Bits<3>>,
    pub external_clock: Signal<Out, Bit>,
    pub clock_output: Signal<Out, Bit>,
    /// Display_ctrl_1's BOOST, MUX, B and DE.
    pub boost: Signal<Out, Bit>,
    pub mux: Signal<Out, Mux>,
    pub half_bias: Signal<Out, Bit>,
    pub enabled: Signal<Out, Bit>,
    /// Display_ctrl_2's BL and INV.
    pub blink: Signal<Out, Blink>,
    pub frame_inversion: Signal<Out, Bit>,
    /// Chooses `row`.
    pub slot: Signal<In, Bits<2>>,
    pub row: Signal<Out, Bits<18>>,

    pointer_loaded: DFF<Bit>,
    pointer: DFF<Bits<4>>,
    /// The pointer has stopped at 10h.
    past_end: DFF<Bit>,
    chosen: Signal<Local, Bits<16>>,
    write: Signal<Local, Bit>,
    clear: DFF<Bit>,
    /// Stored XOR its reset value of 04h, since registers start at zero.
    device_ctrl_changes: DFF<Bits<5>>,
    device_ctrl: Signal<Local, Bits<5>>,
    display_ctrl_1: DFF<Bits<5>>,
    display_ctrl_2: DFF<Bits<3>>,
    com0: RowRegisters,
    com1: RowRegisters,
    com2: RowRegisters,
    com3: RowRegisters,
    readback: DFF<Bits<8>>,
    spi: Setting<Bit>,
}

impl RegisterFile {
    pub fn new(description: &Description) -> Self {
        Self {
            spi: Setting::new(description.spi),
            ..Self::default()
        }
    }
}

impl Logic for RegisterFile {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("register_file: The register map and its address pointer (PCA8561 Table 5).");
        clock!(self, clock, com0, com1, com2, com3);
        dff_setup!(
            self,
            clock,
            pointer_loaded,
            pointer,
            past_end,
            clear,
            readback
        );
        dff_setup!(
            self,
            clock,
            device_ctrl_changes,
            display_ctrl_1,
            display_ctrl_2
        );

        self.write.next =
            self.byte_received.val() && self.pointer_loaded.q.val() && !self.past_end.q.val();
        self.chosen.next = bits::<16>(1) << self.pointer.q.val();

        self.pointer_loaded.d.next =
            self.in_transfer.val() && (self.pointer_loaded.q.val() || self.byte_received.val());
        if self.clear.q.val() {
            self.pointer.d.next = 0.into();
            self.past_end.d.next = false;
        } else if self.byte_received.val() && !self.pointer_loaded.q.val() {
            self.pointer.d.next = self.data.val().get_bits::<4>(0);
            if self.spi.val() {
                self.past_end.d.next = self.data.val().get_bit(4);
            } else {
                self.past_end.d.next = self.data.val().get_bits::<4>(4).any();
            }
        } else if self.byte_received.val() || self.byte_sent.val() {
            self.pointer.d.next = self.pointer.q.val() + 1;
            self.past_end.d.next = self.past_end.q.val() || self.pointer.q.val().all();
        }

        comment!("2Ch in register 00h is a software reset (PCA8561 section 8.3.4).");
        self.clear.d.next = self.rst.val()
            || (self.write.val() && self.chosen.val().get_bit(0) && self.data.val() == 0x2C);

        if self.clear.q.val() {
            self.device_ctrl_changes.d.next = 0.into();
            self.display_ctrl_1.d.next = 0.into();
            self.display_ctrl_2.d.next = 0.into();
        } else if self.write.val() {
            if self.chosen.val().get_bit(1) {
                self.device_ctrl_changes.d.next = self.data.val().get_bits::<5>(0) ^ 4;
            }
            if self.chosen.val().get_bit(2) {
                self.display_ctrl_1.d.next = self.data.val().get_bits::<5>(0);
            }
            if self.chosen.val().get_bit(3) {
                self.display_ctrl_2.d.next = self.data.val().get_bits::<3>(0);
            }
        }
        comment!("Device_ctrl resets to 04h, but registers start at zero.");
        self.device_ctrl.next = self.device_ctrl_changes.q.val() ^ 4;

        self.com0.clear.next = self.clear.q.val();
        self.com0.write.next = self.write.val();
        self.com0.data.next = self.data.val();
        self.com0.chosen.next = self.chosen.val().get_bits::<3>(0x4);
        self.com1.clear.next = self.clear.q.val();
        self.com1.write.next = self.write.val();
        self.com1.data.next = self.data.val();
        self.com1.chosen.next = self.chosen.val().get_bits::<3>(0x7);
        self.com2.clear.next = self.clear.q.val();
        self.com2.write.next = self.write.val();
        self.com2.data.next = self.data.val();
        self.com2.chosen.next = self.chosen.val().get_bits::<3>(0xA);
        self.com3.clear.next = self.clear.q.val();
        self.com3.write.next = self.write.val();
        self.com3.data.next = self.data.val();
        self.com3.chosen.next = self.chosen.val().get_bits::<3>(0xD);

        if self.past_end.q.val() {
            self.readback.d.next = 0.into();
        } else {
            match self.pointer.q.val().index() {
                1 => self.readback.d.next = bit_cast::<8, 5>(self.device_ctrl.val()),
                2 => self.readback.d.next = bit_cast::<8, 5>(self.display_ctrl_1.q.val()),
                3 => self.readback.d.next = bit_cast::<8, 3>(self.display_ctrl_2.q.val()),
                _ => {
                    self.readback.d.next = self.com0.readback.val()
                        | self.com1.readback.val()
                        | self.com2.readback.val()
                        | self.com3.readback.val();
                }
            }
        }
        self.reply.next = self.readback.q.val();

        match self.slot.val().index() {
            0 => self.row.next = self.com0.row.val(),
            1 => self.row.next = self.com1.row.val(),
            2 => self.row.next = self.com2.row.val(),
            _ => self.row.next = self.com3.row.val(),
        }

        self.frame_rate.next = self.device_ctrl.val().get_bits::<3>(2);
        self.external_clock.next = self.device_ctrl.val().get_bit(1);
        self.clock_output.next = self.device_ctrl.val().get_bit(0);
        self.boost.next = self.display_ctrl_1.q.val().get_bit(4);
        match self.display_ctrl_1.q.val().get_bits::<2>(2).index() {
            1 => self.mux.next = Mux::Triplex,
            2 => self.mux.next = Mux::Duplex,
            3 => self.mux.next = Mux::Static,
            _ => self.mux.next = Mux::Quadruplex,
        }
        self.half_bias.next = self.display_ctrl_1.q.val().get_bit(1);
        self.enabled.next = self.display_ctrl_1.q.val().get_bit(0);
        match self.display_ctrl_2.q.val().get_bits::<2>(1).index() {
            1 => self.blink.next = Blink::Slow,
            2 => self.blink.next = Blink::Medium,
            3 => self.blink.next = Blink::Fast,
            _ => self.blink.next = Blink::Off,
        }
        self.frame_inversion.next = self.display_ctrl_2.q.val().get_bit(0);
    }
}
