`timescale 1ns / 1ps

// A pce85176 on an open-drain bus. The clock is here because one in Python is far slower.
module bench;
    reg clk = 1'b0;
    always #41.667 clk = !clk;

    reg host_scl = 1'b1, host_sda = 1'b1;
    wire sda_oe, display_clk;
    wire scl = host_scl;
    wire sda = host_sda && !sda_oe;
    wire [7:0] bp;
    wire [79:0] seg;

    pce85176 chip (
        .clk(clk), .rst(1'b0), .scl_in(scl), .sda_in(sda), .sda_oe(sda_oe), .sa0(1'b0),
        .osc(1'b0), .clk_in(1'b0), .clk_out(display_clk), .bp(bp), .seg(seg)
    );
endmodule
