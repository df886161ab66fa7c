// Follows the three-wire SPI bus (PCA8561 section 11.2) from the pins alone. It runs as late as
// the core does: two cycles, and three for CE, which may rise together with SCL.

reg [2:0] ce_pin = ~0, sdio_pin = ~0;
reg [2:0] scl_pin = ~0;

reg       ours = 1;     // no reset has cut this transfer
reg       reading = 0;  // the address byte has asked for a read
reg       writing = 0;  // or for a write
reg [2:0] bits = 0;     // finished bits of this byte
reg [7:0] data = 0;     // the latest bits
reg       got_first = 0, got_later = 0, gave_byte = 0;  // one cycle, after each kind of byte

wire selected = !ce_pin[2];
wire scl_rose = scl_pin[2:1] == 2'b01;
wire byte_ends = scl_rose && bits == 7 && selected && ours;
wire address_ends = byte_ends && !reading && !writing;

always @(posedge clk) begin
    ce_pin <= {ce_pin, ce_n};
    scl_pin <= {scl_pin, scl_in};
    sdio_pin <= {sdio_pin, sdio_in};

    if (scl_rose) begin
        data <= {data, sdio_pin[1]};
        bits <= bits + 1;
    end
    if (address_ends) {reading, writing} <= {data[6], !data[6]};
    got_first <= address_ends;
    got_later <= byte_ends && writing;
    gave_byte <= byte_ends && reading;

    if (reset) ours <= 0;
    if (!selected) {ours, reading, writing, bits} <= {1'b1, 5'd0};
end

// Lemmas are proved like any assertion. They only show the prover a short way.
always @* begin
    lemma_same_state: assert (bus_state == (ours ? {reading, writing} : 3));
    if (!reading) lemma_same_data: assert (((bus_data ^ data) & ~(~0 << bits)) == 0);
end
