// One chip with every input free, and one property file. The prover chooses the inputs anew in
// each cycle. check.py defines the chip's name, its features and PROPERTY.
`default_nettype none

module harness (
    input  wire       clk, rst, rst_n,
    input  wire       scl_in, sda_in, ce_n, sdio_in,
    input  wire       sa0, osc, clk_in, sync_in,
    input  wire [2:0] straps,
    output wire       goal  // the cover: a moment that shows the property at work
);
    // The core's timing at its default system clock, in cycles.
    localparam SPIKE = 1;  // the most samples that a spike of 50 ns covers
    localparam HOLD = 4;   // the most samples by which SDA may lead a falling SCL
`ifdef SPI
    localparam PWM_STEP = 16;
`else
    localparam PWM_STEP = 4;
`endif
`ifdef REGISTER_MAP
    localparam FETCH = 6;  // the pins hold still for this long between half-slots
    wire [1:0] a = straps[1:0];
    wire [6:0] address = 7'h38 + a;
`else
    localparam FETCH = 3;
    wire [2:0] a = straps;
    wire [6:0] address = 7'h38 + sa0;
`endif

    // A wire for each output and each entry of inside.toml, and these lists from the netlist:
    // `inputs`, `outputs`, `ram`, `ram_output`, and `state` (all other registers but `timer`).
    `include "wires.vh"
    `CHIP dut (.*);

`ifdef REGISTER_MAP
    // RST is asynchronous, so it takes two cycles to arrive.
    reg [1:0] rst_n_past = 2'b11;
    always @(posedge clk) rst_n_past <= {rst_n_past, rst_n};
    wire reset = rst || !rst_n_past[1];
`else
    wire reset = rst;
`endif

    `include `PROPERTY

    always @* cover (goal);
endmodule
