//! Blinking at an unknown phase: every phase that fits what has been seen stays a candidate.

pub struct BlinkTracker {
    /// Slots in half a period.
    half: usize,
    slots: usize,
    /// Where in the period the first slot may have been.
    phases: Vec<usize>,
    /// The last half that could be told from the other.
    last_half: Option<usize>,
    /// How often the picture has turned over.
    pub turns: u32,
    /// The very first half may run long, once: a divider can overshoot a new, lower limit.
    may_overshoot: bool,
}

impl BlinkTracker {
    pub fn new(half: usize, may_overshoot: bool) -> Self {
        Self {
            half,
            slots: 0,
            phases: (0..2 * half).collect(),
            last_half: None,
            turns: 0,
            may_overshoot,
        }
    }

    /// Takes one slot, and whether it fits the ordinary half and the other one.
    /// Returns false if no phase explains it.
    pub fn slot(&mut self, fits: [bool; 2]) -> bool {
        let (half, slots) = (self.half, self.slots);
        self.slots += 1;
        if fits[0] == fits[1] {
            return fits[0];
        }
        let shown = usize::from(fits[1]);
        self.turns += u32::from(self.last_half.replace(shown) == Some(1 - shown));
        self.phases
            .retain(|phase| (phase + slots) / half % 2 == shown);
        if self.phases.is_empty() && self.turns == 0 && self.may_overshoot {
            *self = Self::new(half, false);
        }
        !self.phases.is_empty()
    }
}
