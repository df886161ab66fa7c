// The PCA8561's registers change only on a byte written to them, or while a reset clears them.
`ifdef SPI
`include "spi_observer.vh"
wire beyond = data[4];
`else
`include "i2c_observer.vh"
wire beyond = data > 15;
`endif

reg [3:0] pointer = 0;
reg       past_end = 0;
reg       restarts = 0;
reg       clearing = 1;  // after power-on or a reset, each register in turn gets its reset value

wire stores = got_later && !past_end;

always @(posedge clk) begin
    if (got_first) {past_end, pointer} <= {beyond, data[3:0]};
    if (got_later || gave_byte || clearing) begin
        pointer <= pointer + 1;
        if (pointer == 15) {past_end, clearing} <= {!clearing, 1'b0};
    end
    restarts <= reset || (stores && pointer == 0 && data == 8'h2C);
    if (restarts) {clearing, past_end, pointer} <= {1'b1, 5'd0};
end

// Table 5: the bits that each register has, and their reset values.
reg [7:0] existing;
always @* case (pointer)
    0:            existing = 8'h00;
    1, 2:         existing = 8'h1F;
    3:            existing = 8'h07;
    6, 9, 12, 15: existing = 8'h03;
    default:      existing = 8'hFF;
endcase
wire [7:0] reset_value = pointer == 1 ? 8'h04 : 8'h00;
wire [7:0] new_value = clearing ? reset_value : data & existing;

// What the write port does to the RAM.
reg [127:0] expected = 0;
for (genvar i = 0; i < 16; i = i + 1) begin
    wire chosen = port_write && port_address == i;
    always @(posedge clk) expected[8*i+:8] <= chosen ? port_data : ram[8*i+:8];
end

always @* begin
    // Clearing takes 16 cycles, and a byte at least 76.
    if (clearing) assume (!got_first && !got_later && !gave_byte);

    changes_at_its_port: assert (ram == expected);
    writes_when_told: assert (port_write == (stores || clearing));
    writes_in_place: assert (port_address == pointer);
    if (port_write) writes_the_byte: assert (port_data == new_value);
end

assign goal = stores && pointer >= 4 && port_data != 0;
