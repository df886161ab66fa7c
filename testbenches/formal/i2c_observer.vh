// Follows an I2C bus (UM10204) from the pins alone. It gives a meaning to every waveform, legal
// or not, and runs as late as the core does, so that the two can be compared in each cycle.

// A level counts two cycles after it has outlasted a spike.
reg [SPIKE+1:0] scl_pin = ~0, sda_pin = ~0;
reg [HOLD:0]    scl_past = ~0, sda_past = ~0;
wire scl = scl_past[0], sda = sda_past[0];

function filtered(input [SPIKE:0] samples, input so_far);
    filtered = &samples || (|samples && so_far);
endfunction

always @(posedge clk) begin
    scl_pin <= {scl_pin, scl_in};
    sda_pin <= {sda_pin, sda_in};
    scl_past <= {scl_past, filtered(scl_pin >> 1, scl)};
    sda_past <= {sda_past, filtered(sda_pin >> 1, sda)};
end

reg        value = 1;     // SDA when SCL rose, or at the last START or STOP
reg        clocked = 0;   // SCL has been low since START, so its next pulse is a bit
reg        ours = 0;      // this transfer is for the chip, or may yet be
reg        reading = 0;
reg [3:0]  bits = 0;      // finished bits of this byte; 8 during the acknowledge
reg [1:0]  bytes = 0;     // finished bytes of this transfer: 0, 1, or 2 for more
reg [7:0]  data = 0;      // the latest bits
reg        got_bit = 0;   // one cycle, after each bit written to the chip
reg        got_first = 0, got_later = 0, gave_byte = 0;  // likewise after each kind of byte

wire start = &scl_past && value && sda_past == 0;
wire stop = &scl_past && !value && &sda_past;
wire scl_fell = scl_past[1:0] == 2'b10;
wire bit_ends = scl_fell && clocked && ours;

`ifdef REGISTER_MAP
wire answers = data[6:0] == address;
`else
wire answers = data[6:0] == address && !value;  // these chips cannot be read
`endif

always @(posedge clk) begin
    if (!scl_past[1] || start || stop) value <= sda;
    if (scl_fell) begin
        clocked <= 1;
        data <= {data, value};
    end
    got_bit <= !reset && bit_ends && bits < 8 && !reading && bytes != 0;
    got_first <= !reset && bit_ends && bits == 7 && !reading && bytes == 1;
    got_later <= !reset && bit_ends && bits == 7 && !reading && bytes == 2;
    gave_byte <= bit_ends && bits == 7 && reading;

    if (bit_ends && bits < 8) begin
        bits <= bits + 1;
        if (bits == 7 && bytes == 0) {ours, reading} <= {answers, value};
    end else if (bit_ends) begin
        bits <= 0;
        if (bytes < 2) bytes <= bytes + 1;
        if (reading && value) ours <= 0;  // a read ends where nobody acknowledges
    end

    if (start || stop || reset) begin
        ours <= start && !reset;
        {clocked, reading, bits, bytes} <= 0;
    end
end

// Lemmas are proved like any assertion. They only show the prover a short way.
wire [1:0] lemma_state = !ours ? 0 : bytes == 0 && bits < 8 ? 1 : reading ? 3 : 2;
always @* begin
    lemma_bits: assert (bits <= 8 && bytes <= 2 && (clocked || {bits, bytes} == 0));
    lemma_same_state: assert (bus_state == lemma_state);
    if (ours) lemma_same_count: assert (bus_count == (clocked ? bits : 8));
    if (ours && !reading) lemma_same_data: assert (((bus_data ^ data) & ~(~0 << bits)) == 0);
end
