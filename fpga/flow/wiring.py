"""The page that one solders from: chip pin to header pin, and the parts."""

from collections import Counter

from .board import Board
from .core import Core
from .pinout import Pad, Pinout
from .tools import table

WITHOUT_A_PIN = {
    "CLK": "only the internal oscillator can clock the display",
    "SYNC": "the chip cannot be part of a cascade",
    "RST": "tied high; the software reset works",
}
PULL_UP = "4.7 kΩ resistor, as a pull-up"


def page(core: Core, board: Board, pinout: Pinout) -> str:
    rows = []
    parts: Counter[str] = Counter()
    for pad, pin in pinout.placed.items():
        advice, needs = _advice(pad, core, board)
        parts.update(needs)
        if pin.shared_with:
            advice += f"; shared with {pin.shared_with}"
        rows.append((pad.name, pin.place, pin.fpga_pin, advice))
    if core.drive == "levels":
        parts["bias ladder of three equal resistors"] = 1
        parts["analogue switch across the ladder's middle resistor"] = 1
    inside = [
        f"- {pad.name}: {WITHOUT_A_PIN.get(pad.name, f'tied to {pad.idle[-1]} (see STRAPS)')}"
        for pad in pinout.inside
    ]
    sections = [
        f"# {core.chip} on the {board.title}, {core.drive} drive",
        "Every pin is 3.3 V and none tolerates 5 V. Join the board's GND to the host's.\n"
        "This wiring has not been tried on hardware.",
        board.note,
        table(("Chip pin", "Header pin", "FPGA pin", "Wiring"), rows),
        "\n".join(["## Inside the FPGA", "", *inside]) if inside else "",
        "## Parts",
        table(("Count", "Part"), [(count, part) for part, count in parts.items()]),
    ]
    return "\n\n".join(filter(None, sections)) + "\n"


def _advice(pad: Pad, core: Core, board: Board) -> tuple[str, list[str]]:
    if pad.out.startswith(("bp", "seg")):
        return _electrode(pad, core.drive)
    if pad.pull == "DOWN":
        meaning = " (the clock comes from CLK)" if pad.name == "OSC" else ""
        if board.family.has_pull_downs:
            return f"open for 0, 3.3 V for 1{meaning}", []
        return f"to GND for 0; left open it reads 1{meaning}", []
    if pad.name in ("SCL", "SDA") and "sda_in" in core.ports:
        return "to the host; 4.7 kΩ to 3.3 V unless the bus has a pull-up", [PULL_UP]
    if pad.name == "SYNC":
        return "open, or to the other chips' SYNC with one 4.7 kΩ to 3.3 V", [PULL_UP]
    return {
        "CLK": "open, or to an external clock or other chips' CLK",
        "RST": "open, or to the host; low resets",
        "HALF_BIAS": "closes a switch across the ladder's middle resistor",
    }.get(pad.name, "to the host"), []


def _electrode(pad: Pad, drive: str) -> tuple[str, list[str]]:
    if drive == "pwm":
        parts = ["4.7 kΩ resistor, 1 %", "10 nF capacitor"]
        return "4.7 kΩ to the electrode, 10 nF from there to GND", parts
    if drive == "levels":
        electrode, bit = pad.name.split(".")
        parts = ["4-to-1 analogue switch with 3.3 V select inputs"] if bit == "0" else []
        return f"select bit {bit} of {electrode}'s switch", parts
    if pad.oe:
        return "to the electrode, with 10 kΩ to 3.3 V and 10 kΩ to GND", ["10 kΩ resistor, 1 %"] * 2
    return "to the electrode", []
