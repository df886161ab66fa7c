// SDA is pulled only in an acknowledge or a read bit of a transfer to this chip, and START or
// STOP always returns the bus logic to a known state.
`include "i2c_observer.vh"

wire address_acknowledge = ours && bits == 8 && bytes == 0;
wire write_acknowledge = ours && bits == 8 && bytes != 0 && !reading;
wire read_bit = ours && bits < 8 && bytes != 0 && reading;

reg started = 0, stopped = 0;
always @(posedge clk) begin
    started <= start && !reset;
    stopped <= stop || reset;
end

always @* begin
    if (sda_oe) pulls_in_turn: assert (address_acknowledge || write_acknowledge || read_bit);
    if (started) start_restarts: assert (bus_state == 1 && bus_count == 8 && !sda_oe);
    if (stopped) stop_stops: assert (bus_state == 0 && bus_count == 8 && !sda_oe);
    // The known state as a host sees it: whatever came before START, the chip answers.
    if (address_acknowledge) answers_its_address: assert (sda_oe);
end

`ifdef REGISTER_MAP
assign goal = sda_oe && read_bit;
`else
assign goal = sda_oe && write_acknowledge;
`endif
