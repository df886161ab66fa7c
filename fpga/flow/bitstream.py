"""make bitstream, make bitstreams and make flash."""

import math
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from . import wiring, wrapper
from .board import BOARDS, Board, load
from .core import CHIPS, DRIVES, Core, generate
from .families import Result
from .pinout import DoesNotFitError, Pinout, assign, parse_straps
from .tools import BUILD, ROOT, FlowError, choose, need, table

SPI_LEAST_MHZ = 40
"""A slower clock cannot serve a 5 MHz bus."""
SPI_PLL_MHZ = 48
"""From here on, every limit of the data sheet's SPI timing holds."""
HEADING = ("Chip", "Board", "Drive", "Pins", "Cells", "Block RAMs", "Clock, MHz", "Reaches, MHz")


@dataclass(frozen=True)
class Design:
    core: Core
    board: Board
    pinout: Pinout
    mhz: int
    folder: Path

    @property
    def bitstream(self) -> Path:
        return self.folder / f"{self.core.chip}{self.board.family.suffix}"

    def row(self, result: Result) -> tuple[object, ...]:
        pins = f"{len(self.pinout.placed)} of {len(self.board.pins)}"
        figures = (result.cells, result.block_rams, self.mhz, f"{result.mhz:.0f}")
        return (self.core.chip, self.board.name, self.core.drive, pins, *figures)


def plan(
    chip: str,
    board_name: str,
    drive: str,
    straps: str = "",
    guard: str = "",
    *,
    under: Path = BUILD,
) -> Design:
    """Checks a request, and clears away what an earlier one left in its place."""
    chip = choose("CHIP", chip, CHIPS)
    board = load(board_name)
    drive = choose("DRIVE", drive or "pwm", DRIVES)
    folder = under / f"{chip}-{board.name}-{drive}"
    if folder.exists():
        shutil.rmtree(folder)
    guarded = choose("GUARD", guard or "on", ("on", "off")) == "on"
    mhz = board.clock_mhz
    if mhz < SPI_LEAST_MHZ and "ce_n" in generate(chip, drive).ports:
        mhz *= math.ceil(SPI_PLL_MHZ / mhz)
    core = generate(chip, drive, mhz=mhz, guard=guarded)
    return Design(core, board, assign(core, board, parse_straps(straps, core)), mhz, folder)


def build(design: Design) -> Result:
    board, family, folder = design.board, design.board.family, design.folder
    family.synthesise(folder, "top", *_write_inputs(design))
    result = family.route(folder, board.device, design.mhz)
    if result.mhz < design.mhz:
        raise FlowError(
            f"timing fails: {design.core.chip} on {board.name} reaches {result.mhz:.1f} MHz, "
            f"and its clock is {design.mhz} MHz; nextpnr's log in {folder} has the path"
        )
    summary = table(HEADING, [design.row(result)]) + "\n"
    (folder / "summary.md").write_text(summary, encoding="utf-8")
    page = wiring.page(design.core, board, design.pinout)
    (folder / "wiring.md").write_text(page, encoding="utf-8")
    # A packer that dies half way must not leave something to flash.
    family.pack(folder, board.device, "packing")
    (folder / "packing").rename(design.bitstream)
    return result


def _write_inputs(design: Design) -> list[str]:
    """Writes the constraints and the Verilog, and returns the names of the latter."""
    board, family, folder = design.board, design.board.family, design.folder
    folder.mkdir(parents=True)
    pins = [family.constrain("board_clk", board.clock_pin, "NONE")]
    for pad, pin in design.pinout.placed.items():
        pins.append(family.constrain(pad.port, pin.fpga_pin, pad.pull))
    (folder / family.constraints).write_text("".join(pins))

    multiply = design.mhz // board.clock_mhz
    sources = {
        "top.v": wrapper.top_module(design.core, design.pinout, board.clock_mhz, multiply),
        f"{design.core.chip}.v": design.core.verilog,
    }
    for name in ["pads.v"] + (["fast_clock.v", f"pll_{family.name}.v"] if multiply > 1 else []):
        sources[name] = (ROOT / "fpga/hdl" / name).read_text(encoding="utf-8")
    for name, text in sources.items():
        (folder / name).write_text(text, encoding="utf-8")
    return list(sources)


def build_one(design: Design) -> None:
    print(table(HEADING, [design.row(build(design))]))
    print(f"\nBitstream: {design.bitstream}\nWiring:    {design.folder / 'wiring.md'}")


def flash(design: Design) -> None:
    """Builds afresh, so that the board gets what the make line says."""
    need("openFPGALoader")
    build_one(design)
    command = ["openFPGALoader", "--board", design.board.loader, "--write-flash"]
    if subprocess.run([*command, design.bitstream], check=False).returncode:
        raise FlowError(f"openFPGALoader could not write to the {design.board.title}")


def build_all() -> None:
    rows = []
    for board in BOARDS:
        for chip in CHIPS:
            for drive in ("pwm", "divider"):
                try:
                    design = plan(chip, board, drive)
                except DoesNotFitError as refusal:
                    print(f"skipping: {refusal}", file=sys.stderr)
                    continue
                print(f"building {design.bitstream}", file=sys.stderr)
                rows.append(design.row(build(design)))
    print(table(HEADING, rows))
