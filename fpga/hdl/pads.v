// Yosys and nextpnr fold each of these into the I/O cell of its pin, on every FPGA family.

// Pulls its line low or lets go of it, and never drives it high.
module open_drain_pad (
    inout  wire pad,
    input  wire oe,
    output wire in
);
    assign pad = oe ? 1'b0 : 1'bz;
    assign in = pad;
endmodule

module tristate_pad (
    inout  wire pad,
    input  wire oe,
    input  wire out,
    output wire in
);
    assign pad = oe ? out : 1'bz;
    assign in = pad;
endmodule
