use rust_hdl::prelude::*;

/// The three registers that hold one backplane's 18 elements (PCA8561 Table 10).
#[derive(LogicBlock, Default)]
pub struct RowRegisters {
    pub clock: Signal<In, Clock>,
    pub clear: Signal<In, Bit>,
    /// Stores `data` in the chosen register.
    pub write: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    /// One bit for each register, at most one of them set.
    pub chosen: Signal<In, Bits<3>>,
    /// The chosen register, or zero.
    pub readback: Signal<Out, Bits<8>>,
    /// SEG17 to SEG0.
    pub row: Signal<Out, Bits<18>>,
    seg_0_to_7: DFF<Bits<8>>,
    seg_8_to_15: DFF<Bits<8>>,
    seg_16_to_17: DFF<Bits<2>>,
}

impl Logic for RowRegisters {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("row_registers: The three registers of one backplane (PCA8561 Table 10).");
        dff_setup!(self, clock, seg_0_to_7, seg_8_to_15, seg_16_to_17);

        if self.clear.val() {
            self.seg_0_to_7.d.next = 0.into();
            self.seg_8_to_15.d.next = 0.into();
            self.seg_16_to_17.d.next = 0.into();
        } else if self.write.val() {
            if self.chosen.val().get_bit(0) {
                self.seg_0_to_7.d.next = self.data.val();
            }
            if self.chosen.val().get_bit(1) {
                self.seg_8_to_15.d.next = self.data.val();
            }
            if self.chosen.val().get_bit(2) {
                self.seg_16_to_17.d.next = self.data.val().get_bits::<2>(0);
            }
        }

        if self.chosen.val().get_bit(0) {
            self.readback.next = self.seg_0_to_7.q.val();
        } else if self.chosen.val().get_bit(1) {
            self.readback.next = self.seg_8_to_15.q.val();
        } else if self.chosen.val().get_bit(2) {
            self.readback.next = bit_cast::<8, 2>(self.seg_16_to_17.q.val());
        } else {
            self.readback.next = 0.into();
        }
        self.row.next = (bit_cast::<18, 2>(self.seg_16_to_17.q.val()) << 16)
            | (bit_cast::<18, 8>(self.seg_8_to_15.q.val()) << 8)
            | bit_cast::<18, 8>(self.seg_0_to_7.q.val());
    }
}
