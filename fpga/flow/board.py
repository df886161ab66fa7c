"""A board, as a file in constraints/ describes it."""

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .families import FAMILIES, Family
from .tools import ROOT, UsageError, choose

BOARDS = {path.stem: path for path in sorted((ROOT / "constraints").glob("*.toml"))}
KEYS = {"title", "family", "device", "loader", "clock", "note", "low_voltage", "shared", "headers"}


@dataclass(frozen=True)
class HeaderPin:
    place: str
    fpga_pin: str
    shared_with: str


@dataclass(frozen=True)
class Board:
    name: str
    title: str
    family: Family
    device: list[str]
    loader: str
    clock_pin: str
    clock_mhz: int
    note: str
    pins: list[HeaderPin]
    """The 3.3 V pins, those that nothing else on the board uses first."""


def load(name: str) -> Board:
    """One of our boards by its name, or anyone's by the path of its file."""
    path = Path(name) if name.endswith(".toml") else BOARDS[choose("BOARD", name, BOARDS)]
    try:
        return _board(path.stem, tomllib.loads(path.read_text(encoding="utf-8-sig")))
    except KeyError as key:
        raise UsageError(f"{path}: {key} is missing") from key
    except (OSError, ValueError, TypeError, AttributeError, UsageError) as error:
        raise UsageError(f"{path}: {error}") from error


def _board(name: str, file: dict[str, Any]) -> Board:
    if unknown := file.keys() - KEYS:
        raise ValueError(f"unknown key {min(unknown)!r}")
    mhz = file["clock"]["mhz"]
    if not isinstance(mhz, int) or mhz <= 0:
        raise ValueError("the clock must be a whole number of MHz")
    board = Board(
        name=name,
        title=file["title"],
        family=FAMILIES[choose("family", file["family"], FAMILIES)],
        device=[str(word) for word in file["device"]],
        loader=str(file["loader"]),
        clock_pin=_pin(file["clock"]["pin"]),
        clock_mhz=mhz,
        note=file.get("note", ""),
        pins=_header_pins(file),
    )
    names = [board.clock_pin] + [pin.fpga_pin for pin in board.pins]
    if twice := [pin for pin in names if names.count(pin) > 1]:
        raise ValueError(f"pin {twice[0]} is listed twice")
    return board


def _header_pins(file: dict[str, Any]) -> list[HeaderPin]:
    shared = file.get("shared", {})
    user = {_pin(pin): other for other, pins in shared.items() for pin in pins}
    low_voltage = set(map(_pin, file.get("low_voltage", [])))
    pins = [
        HeaderPin(f"{header} {position}", _pin(pin), user.get(_pin(pin), ""))
        for header, positions in file["headers"].items()
        for position, pin in positions.items()
        if _pin(pin) not in low_voltage
    ]
    return sorted(pins, key=lambda pin: ["", *shared].index(pin.shared_with))


def _pin(name: object) -> str:
    """Pin names go into constraint files, which cannot quote."""
    if not re.fullmatch(r"[A-Z]*[0-9]+", str(name)):
        raise ValueError(f"{name!r} is not the name of an FPGA pin")
    return str(name)
