// Written by a language model from the data sheets, without sight of segdrive's cores.
// The PCA8561B's three-wire SPI target for a 48 MHz clock.
module spi_target (
    input clk, rst, ce_n, scl_in, sdio_in,
    input [7:0] tx,
    output sdio_out, sdio_oe,
    output [7:0] rx,
    output got_byte, sent_byte, ended
);
  `include "style.vh"
  reg [2:0] ce_raw = ~0, scl_raw = 0, sdio_raw = 0, count = 0;
  reg [7:0] shift = 0, held = 0, data = 0, drive = 0;
  reg first = 1, reading = 0, ignore = 0;
  wire rise = !ended && scl_raw[2:1] == 2'b01;
  wire fall = !ended && scl_raw[2:1] == 2'b10;

  // CE is a cycle behind SCL, since it may rise only 10 ns after the last edge.
  assign ended = ce_raw[2] || ignore;
  assign rx = {shift[6:0], sdio_raw[1]};
  assign got_byte = rise && count == 7 && !reading;
  assign sent_byte = rise && count == 7 && reading;
  assign sdio_out = data[LATE_BUS ? 2 : 0];
  assign sdio_oe = drive[LATE_BUS ? 2 : 0] && !(LATE_BUS ? ce_raw[1] : ce_n);

  always @(posedge clk) begin
    ce_raw <= {ce_raw[1:0], ce_n};
    scl_raw <= {scl_raw[1:0], scl_in};
    sdio_raw <= {sdio_raw[1:0], sdio_in};
    data[7:1] <= data[6:0];
    drive[7:1] <= drive[6:0];
    if (count == 0) held <= tx;
    if (rise) begin shift <= rx; count <= count + 1; end
    if (got_byte) begin first <= 0; reading <= first && rx[7]; end
    if (fall) begin data[0] <= READ_EARLY ? held[~count] : tx[~count]; drive[0] <= reading; end
    if (ended) begin count <= 0; first <= 1; reading <= 0; drive <= 0; end
    ignore <= rst || ignore && !ce_raw[2];
  end
endmodule
