// The C interface to one Verilated core. core.h, written for each build, defines the macros
// SET_INPUTS and GET_OUTPUTS, and for our own cores TIMER_COUNT, TIMER_LAST and GET_REGISTERS.

#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>

#include "Vcore.h"
#include "Vcore___024root.h"
#include "core.h"

// These match segdrive_rtl::Inputs and Outputs, and Step in mod.rs.
struct Inputs {
    bool rst, rst_n, scl_in, sda_in, ce_n, sdio_in, sa0;
    uint8_t a;
    bool osc, clk_in, sync_in;
};
struct Outputs {
    uint64_t seg[2];
    uint8_t bp;
    bool half_bias, scl_oe, sda_oe, sdio_out, sdio_oe, clk_out, clk_oe, sync_oe, boost;
};
struct Step {
    uint32_t timer_before, timer_count, timer_last;
    bool at_rest;
};

// Verilator would end the whole process on $finish, $stop or a loop that never settles.
void vl_fatal(const char* file, int line, const char*, const char* message) {
    throw std::runtime_error(std::string(file) + ":" + std::to_string(line) + ": " + message);
}
void vl_finish(const char* file, int line, const char*) { vl_fatal(file, line, "", "$finish"); }
void vl_stop(const char* file, int line, const char*) { vl_fatal(file, line, "", "$stop"); }

struct Context : VerilatedContext {
    Context() { threads(1); }
};

struct Core {
    Context context;
    Vcore top{&context};
    std::string fault;
};

template <class Port>
static void get_seg(uint64_t* seg, const Port& port) {
    if constexpr (sizeof port > 8) {
        seg[0] = port[0] | uint64_t{port[1]} << 32;
        seg[1] = port[2];
    } else {
        seg[0] = port;
    }
}

extern "C" Core* segdrive_new() { return new Core; }

extern "C" void segdrive_free(Core* core) {
    Verilated::threadContextp(&core->context);
    delete core;
}

extern "C" void segdrive_step(Core* core, const Inputs* in, Outputs* out, Step* step) {
    if (!core->fault.empty()) return;
    Vcore& top = core->top;
#ifdef TIMER_COUNT
    // The root holds every port, register and RAM bit, so comparing it misses nothing.
    unsigned char before[sizeof *top.rootp];
    std::memcpy(before, static_cast<void*>(top.rootp), sizeof before);
    step->timer_before = TIMER_COUNT;
#endif
    SET_INPUTS
    try {
        top.clk = 0;
        top.eval();
        top.clk = 1;
        top.eval();
    } catch (const std::exception& error) {
        core->fault = error.what();
    }
    GET_OUTPUTS
#ifdef TIMER_COUNT
    step->timer_count = TIMER_COUNT;
    step->timer_last = TIMER_LAST;
    TIMER_COUNT = step->timer_before;
    step->at_rest = std::memcmp(before, static_cast<void*>(top.rootp), sizeof before) == 0;
    TIMER_COUNT = step->timer_count;
#endif
}

extern "C" void segdrive_add_to_timer(Core* core, uint32_t cycles) {
#ifdef TIMER_COUNT
    Vcore& top = core->top;
    TIMER_COUNT += cycles;
#endif
}

extern "C" void segdrive_registers(Core* core, uint64_t* values) {
#ifdef GET_REGISTERS
    Vcore& top = core->top;
    GET_REGISTERS
#endif
}

extern "C" const char* segdrive_fault(Core* core) { return core->fault.c_str(); }
