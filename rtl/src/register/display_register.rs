use rust_hdl::prelude::*;

/// Holds one row for a whole slot, so that a write between its halves leaves no DC.
#[derive(LogicBlock, Default)]
pub struct DisplayRegister {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// A half-slot begins in the next cycle.
    pub start: Signal<In, Bit>,
    pub second_half: Signal<In, Bit>,
    /// The dark half of a blink period.
    pub blinked: Signal<In, Bit>,
    /// The registers of this slot's backplane.
    pub registers: Signal<In, Bits<18>>,
    /// Low for one cycle after `start`, in both halves alike.
    pub ready: Signal<Out, Bit>,
    /// The segments to light in this slot. Valid while `ready`.
    pub row: Signal<Out, Bits<18>>,
    busy: DFF<Bit>,
    held: DFF<Bits<18>>,
}

impl Logic for DisplayRegister {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("display_register: Holds one row for a whole slot.");
        dff_setup!(self, clock, busy, held);

        self.busy.d.next = self.start.val();
        comment!("In reset it follows the first row, ready for the display to be enabled.");
        if self.rst.val() || (self.busy.q.val() && !self.second_half.val()) {
            if self.blinked.val() {
                self.held.d.next = 0.into();
            } else {
                self.held.d.next = self.registers.val();
            }
        }
        self.ready.next = !self.busy.q.val();
        self.row.next = self.held.q.val();
    }
}
