// Written by a language model from the data sheets, without sight of segdrive's cores.
// Each bit of `STYLE picks between two behaviours that the specification allows.
localparam [31:0] STYLE = `STYLE;
localparam LATE_BUS      = STYLE[0];   // answer the bus as late as allowed
localparam ACT_LATE      = STYLE[1];   // bytes act after the acknowledge, not at the eighth bit
localparam SERIAL        = STYLE[2];   // scan RAM bit by bit; outputs follow CLK by 29 us
localparam PREFETCH      = STYLE[3];   // fetch each row during the slot before
localparam ACCUMULATOR   = STYLE[4];   // the oscillator is a phase accumulator
localparam OSC_SYNCED    = STYLE[5];   // it passes through the CLK synchroniser
localparam BLINK_RESTART = STYLE[6];   // choosing a blink rate starts a dark half
localparam MODE_RESTART  = STYLE[7];   // a new mode restarts the frame
localparam MODE_WAITS    = STYLE[8];   // a new mode waits for the frame's end
localparam ENABLE_WAITS  = STYLE[9];   // so does enabling
localparam CLEAR_RAM     = STYLE[10];  // reset clears the RAM of a command chip
localparam LOSE_POINTER  = STYLE[11];  // an unfinished byte scrambles pointer and subaddress
localparam ECHO_SYNC     = STYLE[12];  // pull SYNC after a jump
localparam JUMP_LATE     = STYLE[13];  // show a jump at the next step
localparam STRETCH_AFTER = STYLE[14];  // stretch after the acknowledge
localparam STRETCH_OWN   = STYLE[15];  // only the selected chip stretches
localparam STORE_SLOWLY  = STYLE[16];  // a byte takes nearly 11 periods, not just over 10
localparam HALF_IS_2     = STYLE[17];  // the level 1/2 has code 2
localparam LOOSE_BIAS    = STYLE[18];  // half_bias is high when static or parked
localparam READ_EARLY    = STYLE[19];  // latch read data instead of indexing the registers
localparam KEEP_CLK_OE   = STYLE[20];  // drive CLK in power-down
localparam OVERSHOOT     = STYLE[21];  // the divider finishes its old count after a change
localparam ODD_RESET     = STYLE[22];  // counters do not start from zero
localparam CHATTY        = STYLE[23];  // print at start-up
localparam BANK_WAITS    = STYLE[24];  // a new output bank waits for the frame's end
