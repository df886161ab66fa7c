"""Which pins a chip has, and where they go on a board."""

from dataclasses import dataclass
from enum import Enum, auto

from .board import Board, HeaderPin
from .core import Core
from .families import Pull
from .tools import UsageError

STRAPS = ("osc", "sa0", "a")


class Kind(Enum):
    INPUT = auto()
    OUTPUT = auto()
    OPEN_DRAIN = auto()
    TRISTATE = auto()


@dataclass(frozen=True)
class Pad:
    """One pin of the chip, and its connections to the core's ports."""

    name: str
    kind: Kind
    into: str = ""
    out: str = ""
    oe: str = ""
    pull: Pull = "NONE"
    idle: str = "1'b0"
    """What the core reads if the pad gets no pin."""

    @property
    def port(self) -> str:
        """Its name in the wrapper and the constraints."""
        return f"pin_{self.name.lower().replace('.', '_')}"


@dataclass(frozen=True)
class Pinout:
    placed: dict[Pad, HeaderPin]
    inside: list[Pad]


class DoesNotFitError(UsageError):
    """The board has too few pins."""


def parse_straps(text: str, core: Core) -> dict[str, int]:
    """Reads STRAPS, such as "sa0=1 a=5"."""
    limits = {name: 2 ** core.ports[name] - 1 for name in STRAPS if name in core.ports}
    straps = {}
    for word in text.lower().replace(",", " ").split():
        name, _, value = word.partition("=")
        if value not in map(str, range(limits.get(name, -1) + 1)):
            known = ", ".join(f"{name}=0 to {limit}" for name, limit in limits.items())
            raise UsageError(f"STRAPS has {word!r}, but {core.chip} takes {known or 'none'}")
        if name in straps:
            raise UsageError(f"STRAPS sets {name} twice")
        straps[name] = int(value)
    return straps


def assign(core: Core, board: Board, straps: dict[str, int]) -> Pinout:
    """Gives pins to the bus and the glass, and then to the other pads while they last."""
    required = _bus(core) + _glass(core)
    clock = Pad("CLK", Kind.TRISTATE, "clk_in", "clk_out", "clk_oe", pull="UP")
    optional = [[clock]]
    if straps.get("osc"):
        required += optional.pop()
    if "sync_in" in core.ports:
        sync = Pad("SYNC", Kind.OPEN_DRAIN, "sync_in", oe="sync_oe", pull="UP", idle="!sync_oe")
        optional.append([sync])
    if "rst_n" in core.ports:
        optional.append([Pad("RST", Kind.INPUT, "rst_n", pull="UP", idle="1'b1")])
    if len(required) > len(board.pins):
        raise DoesNotFitError(
            f"{core.chip} with DRIVE={core.drive} needs {len(required)} pins, "
            f"and {board.name} has {len(board.pins)} at 3.3 V"
        )

    inside: list[Pad] = []
    for name in STRAPS:
        if name in straps:
            inside += _strap(name, core.ports[name], straps[name])
        elif name in core.ports:
            optional.append(_strap(name, core.ports[name], 0))
    outside = required
    for group in optional:
        fits = len(outside) + len(group) <= len(board.pins)
        (outside if fits else inside).extend(group)
    return Pinout(dict(zip(outside, board.pins, strict=False)), inside)


def _bus(core: Core) -> list[Pad]:
    """Each has a weak pull-up, so that a bus that is not yet wired stays idle."""
    scl = Pad("SCL", Kind.INPUT, "scl_in", pull="UP")
    if "ce_n" in core.ports:
        sdio = Pad("SDIO", Kind.TRISTATE, "sdio_in", "sdio_out", "sdio_oe", pull="UP")
        return [scl, sdio, Pad("CE", Kind.INPUT, "ce_n", pull="UP")]
    if "scl_oe" in core.ports:
        scl = Pad("SCL", Kind.OPEN_DRAIN, "scl_in", oe="scl_oe", pull="UP")
    return [scl, Pad("SDA", Kind.OPEN_DRAIN, "sda_in", oe="sda_oe", pull="UP")]


def _glass(core: Core) -> list[Pad]:
    """No pulls here: on a backplane that is let go, one would put DC on the glass."""
    names = {"bp": "COM", "seg": "SEG"} if "rst_n" in core.ports else {"bp": "BP", "seg": "S"}
    pads = []
    for port, prefix in names.items():
        for bit in range(core.ports[port]):
            name = f"{prefix}{bit // 2}.{bit % 2}" if core.drive == "levels" else f"{prefix}{bit}"
            oe = f"{port}_oe[{bit}]" if f"{port}_oe" in core.ports else ""
            pads.append(Pad(name, Kind.TRISTATE if oe else Kind.OUTPUT, "", f"{port}[{bit}]", oe))
    if core.drive == "levels":
        pads.append(Pad("HALF_BIAS", Kind.OUTPUT, out="half_bias"))
    return pads


def _strap(port: str, width: int, value: int) -> list[Pad]:
    names = [(f"{port}{bit}", f"{port}[{bit}]") for bit in range(width)]
    return [
        Pad(name.upper(), Kind.INPUT, into, pull="DOWN", idle=f"1'b{value >> bit & 1}")
        for bit, (name, into) in enumerate(names if width > 1 else [(port, port)])
    ]
