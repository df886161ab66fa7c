// The baseline: a bare Verilator loop that clocks every cycle of pce85176 at 12 MHz, and rewrites
// all 20 bytes every 100 ms at 400 kHz. It checks nothing but the acknowledges.

#include <cstdio>
#include <cstdlib>

#include "Vpce85176.h"

static Vpce85176* chip;
static uint64_t cycles;

static void hold(uint64_t count, bool scl, bool sda) {
    chip->scl_in = scl;
    for (cycles += count; count; count--) {
        chip->sda_in = sda && !chip->sda_oe;
        chip->clk = 0;
        chip->eval();
        chip->clk = 1;
        chip->eval();
    }
}

static void send(unsigned byte) {
    for (int place = 8; place >= 0; place--) {
        bool level = (byte << 1 | 1) >> place & 1;
        hold(16, false, level);
        hold(14, true, level);
    }
    if (!chip->sda_oe) std::exit(1);
}

int main(int, char** arguments) {
    chip = new Vpce85176;
    for (int write = 0; write < 10 * std::atoi(arguments[1]); write++) {
        hold(14, true, true);
        hold(14, true, false);
        for (unsigned byte : {0x70, 0xC8, 0xE0, 0x00}) send(byte);
        for (int index = 0; index < 20; index++) send((write * 37 + index * 101) & 0xFF);
        hold(16, false, false);
        hold(14, true, false);
        hold((write + 1) * 1200000ull - cycles, true, true);
    }
}
