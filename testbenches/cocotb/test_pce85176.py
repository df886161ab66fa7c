"""Drives the emitted Verilog with cocotbext-i2c, and looks only at its pins."""

import math

import cocotb
from cocotb.triggers import ClockCycles, RisingEdge
from cocotbext.i2c import I2cMaster

ADDRESS = 0x38
CLOCKS_A_FRAME = 24
ELEMENTS = [(segment, backplane) for segment in range(40) for backplane in range(4)]


async def write(dut, address, data):
    """Returns the acknowledge of each byte, which I2cMaster.write() only logs."""
    # This host clocks at half of `speed`: 400 kHz.
    host = I2cMaster(dut.sda, dut.host_sda, dut.scl, dut.host_scl, speed=800e3)
    await host.send_start()
    acks = [not await host.send_byte(byte) for byte in (address << 1, *data)]
    await host.send_stop()
    return acks


async def rms_over_a_frame(dut):
    """The voltage across each element, as a fraction of the LCD voltage."""
    squares = [0.0] * len(ELEMENTS)
    for _ in range(CLOCKS_A_FRAME):
        # The pins move after the falling edge, so they are steady here.
        await RisingEdge(dut.display_clk)
        seg, bp = int(dut.seg.value), int(dut.bp.value)
        for index, (segment, backplane) in enumerate(ELEMENTS):
            squares[index] += (((seg >> 2 * segment & 3) - (bp >> 2 * backplane & 3)) / 3) ** 2
    return [math.sqrt(total / CLOCKS_A_FRAME) for total in squares]


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def answers_only_its_own_address(dut):
    assert await write(dut, ADDRESS + 1, [0x00]) == [False, False]
    assert await write(dut, ADDRESS, [0x00]) == [True, True]


@cocotb.test(timeout_time=100, timeout_unit="ms")
async def shows_what_was_written(dut):
    picture = bytes.fromhex("0123456789abcdef fedcba9876543210 0f5a3c96")
    mode_set, initialize_ram, pointer = 0xC8, 0xE0, 0x00
    assert all(await write(dut, ADDRESS, [mode_set, initialize_ram, pointer, *picture]))
    await ClockCycles(dut.display_clk, CLOCKS_A_FRAME)

    bits = "".join(f"{byte:08b}" for byte in picture)
    for element, bit, rms in zip(ELEMENTS, bits, await rms_over_a_frame(dut), strict=True):
        assert round(rms, 3) == (0.577 if bit == "1" else 0.333), f"(S, BP) = {element}"
