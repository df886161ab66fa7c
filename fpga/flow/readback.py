"""make bitstream-test: a packed bitstream, turned back into a netlist, as `segdrive run`'s core."""

import json
import re
import subprocess
from pathlib import Path

from .bitstream import Design, build, plan
from .core import generate
from .pinout import Kind
from .tools import BUILD, ROOT, FlowError, need, run, segdrive

CASES = (("pce85176", "olimex-hello.bus", "HELLO"), ("pca8561a", "nxp-test.bus", "TEST"))


def check() -> None:
    need("icestorm", "verilator")
    for chip, script, text in CASES:
        design = plan(chip, "hx8k-breakout", "pwm", under=BUILD / "bitstream-test")
        build(design)
        dut = design.folder / "dut.v"
        demodulator = (ROOT / "fpga/bench/demodulator.v").read_text(encoding="utf-8")
        dut.write_text(_adapter(design) + demodulator + _netlist(design), encoding="utf-8")
        judge(dut, ROOT / "testbenches/drivers" / script, text)
        print(f"{design.bitstream} shows {text} for {script}, and its pins match the model")


def judge(dut: Path, script: Path, text: str) -> None:
    command: list[str | Path] = [segdrive(), "run", script, "--dut", dut]
    done = subprocess.run([*command, "--json"], capture_output=True, check=False)
    if done.returncode or json.loads(done.stdout)["text"] != text:
        # Once more, for the report in words.
        subprocess.run(command, check=False)
        raise FlowError(f"{dut} does not show {text} as the model does")


def _netlist(design: Design) -> str:
    """The module `fpga`, from nothing but the bitstream and the names of its package pins."""
    folder = design.folder
    # The pins of the wiring list, not the constraint file: they are what a user would solder to.
    pins = {pad.port: pin.fpga_pin for pad, pin in design.pinout.placed.items()}
    pins["board_clk"] = design.board.clock_pin
    (folder / "names.pcf").write_text("".join(f"set_io {n} {pin}\n" for n, pin in pins.items()))
    run(folder, "iceunpack", design.bitstream.name, "unpacked.asc")
    netlist = run(folder, "icebox_vlog", "-n", "fpga", "-p", "names.pcf", "unpacked.asc")

    # The simulator has no third state, so each two-way pad becomes three ports.
    netlist = re.sub(r"inout (\w+)", r"input \1, output \1_oe, output \1_out", netlist)
    driver = r"assign (\w+) = (\S+) \? (\S+) : 1'bz;"
    netlist = re.sub(driver, r"assign \1_oe = \2, \1_out = \3;", netlist)
    (folder / "unpacked.v").write_text(netlist)
    # Yosys adds its model of the block RAM.
    script = "read_verilog -defer +/ice40/cells_sim.v unpacked.v; hierarchy -top fpga; proc"
    run(folder, "yosys", "-p", f"{script}; flatten; opt_clean; write_verilog -noattr netlist.v")
    return (folder / "netlist.v").read_text()


def _adapter(design: Design) -> str:
    """A top module with the ports of `--drive levels`, which reaches only the package pins."""
    chip, ports = design.core.chip, design.core.ports
    header = generate(chip, "levels").header
    connections, checks = [".board_clk(clk)"], []
    for pad in design.pinout.placed:
        connections.append(f".{pad.port}({pad.into or f'pwm_{pad.out}'})")
        if pad.kind is Kind.TRISTATE:
            connections += [f".{pad.port}_oe({pad.oe})", f".{pad.port}_out({pad.out})"]
        elif pad.kind is Kind.OPEN_DRAIN:
            connections += [f".{pad.port}_oe({pad.oe})", f".{pad.port}_out({pad.port}_out)"]
            fault = f'$fatal(1, "{pad.name} is driven high")'
            checks += [
                f"wire {pad.port}_out;",
                f"always @(posedge clk) if ({pad.oe} && {pad.port}_out) {fault};",
            ]
    body = [
        f"wire [{ports['bp'] - 1}:0] pwm_bp;",
        f"wire [{ports['seg'] - 1}:0] pwm_seg;",
        *checks,
        f"fpga fpga ({', '.join(connections)});",
        f"demodulator #(.PINS({ports['bp'] + ports['seg']})) demodulator (",
        "    .clk(clk), .pins({pwm_seg, pwm_bp}), .levels({seg, bp}), .half_bias(half_bias));",
    ]
    return f"module {chip} ({header});\n    " + "\n    ".join(body) + "\nendmodule\n"
