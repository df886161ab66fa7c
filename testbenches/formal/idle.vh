// Skipping idle cycles is exact. This is one step of an induction: an idle cycle with a promise
// of n more is followed by an idle cycle with a promise of n - 1. The core starts in any state.

reg [$bits(inputs)-1:0]     inputs_before;
reg [$bits(outputs)-1:0]    outputs_before;
reg [$bits(state)-1:0]      state_before;
reg [$bits(ram)-1:0]        ram_before;
reg [$bits(ram_output)-1:0] ram_output_before;
reg [16:0]                  timer_before, last_before;
reg                         begun = 0;

// What the cycle that has just ended did.
wire at_rest = begun && state == state_before;
wire ram_at_rest = ram == ram_before && ram_output == ram_output_before;
wire stood = timer == timer_before;
wire counted = timer == timer_before + 18'd1;

// The simulators' rule: `idle_cycles` in cosim/src/engine/mod.rs. It is given the cycle that
// has just ended, and speaks of the next one, if that has the same inputs.
wire may_skip = at_rest && inputs == inputs_before;
reg  skipped_standing = 0, skipped_counting = 0;

always @(posedge clk) begin
    {inputs_before, outputs_before, state_before} <= {inputs, outputs, state};
    {ram_before, ram_output_before} <= {ram, ram_output};
    {timer_before, last_before} <= {timer, timer_last};
    begun <= 1;
    skipped_standing <= may_skip && stood;
    skipped_counting <= may_skip && counted && timer + 1 < timer_last;
end

wire skipped = skipped_standing || skipped_counting;

always @* begin
`ifdef REGISTER_MAP
    // A held reset rewrites register 00h and changes nothing else. It is zero from power-on.
    if (!begun) assume (ram[7:0] == 0);
    register_0_stays_zero: assert (ram[7:0] == 0);
`endif
    if (at_rest) registers_speak_for_ram: assert (ram_at_rest);
    if (skipped) rests: assert (at_rest && timer_last == last_before);
    if (skipped && inputs == inputs_before) outputs_rest: assert (outputs == outputs_before);
    if (skipped_standing) timer_stands: assert (stood);
    if (skipped_counting) timer_counts: assert (counted);
end

assign goal = skipped_counting && timer + 1 == timer_last;
