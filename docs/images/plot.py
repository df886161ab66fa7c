"""Draws the waveforms of one-byte.md from a VCD of one-byte.bus: plot.py VCD FOLDER."""

import math
import sys
from bisect import bisect_right
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

WIDTH, LEFT, RIGHT = 820, 130, 700
VLCD = 3.0
INK, QUIET, BLUE, ORANGE, GREEN = "#1b2320", "#59645e", "#0b62c4", "#b4500a", "#17703a"


@dataclass
class Signal:
    """A value that steps at the given times, in nanoseconds."""

    times: list[int] = field(default_factory=list)
    values: list[float] = field(default_factory=list)

    def at(self, time: int) -> float:
        return self.values[max(bisect_right(self.times, time) - 1, 0)]

    def entries(self, value: float) -> list[int]:
        """The times at which it changes to `value`."""
        steps = zip(self.times[1:], pairwise(self.values), strict=True)
        return [time for time, (old, new) in steps if old != new == value]

    def spans(self, begin: int, end: int) -> list[tuple[int, int, float]]:
        cuts = [begin, *sorted({time for time in self.times if begin < time < end}), end]
        return [(start, stop, self.at(start)) for start, stop in pairwise(cuts)]

    def __sub__(self, other: "Signal") -> "Signal":
        times = sorted({*self.times, *other.times})
        return Signal(times, [self.at(time) - other.at(time) for time in times])


def read_vcd(path: Path) -> dict[str, Signal]:
    """Reads segdrive's own dumps, which have one statement a line."""
    by_code: dict[str, Signal] = {}
    by_name: dict[str, Signal] = {}
    scope: list[str] = []
    time = 0
    for line in path.read_text().splitlines():
        match line.split():
            case ["$scope", _, name, _]:
                scope.append(name)
            case ["$upscope", _]:
                scope.pop()
            case ["$var", _, _, code, name, *_]:
                by_name[".".join([*scope, name])] = by_code.setdefault(code, Signal())
            case [word] if word[0] == "#":
                time = int(word[1:])
            case [word] if word[0] in "01":
                by_code[word[1:]].times.append(time)
                by_code[word[1:]].values.append(int(word[0]))
            case [word, code] if word[0] in "br" and "x" not in word:
                by_code[code].times.append(time)
                by_code[code].values.append(int(word[1:], 2) if word[0] == "b" else float(word[1:]))
    return by_name


@dataclass
class Plot:
    """Rows of waveforms from `begin` to `end`, added from the top."""

    begin: int
    end: int
    bottom: float = 34
    parts: list[str] = field(default_factory=list)

    def x(self, time: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * (time - self.begin) / (self.end - self.begin), 1)

    def text(self, x: float, y: float, words: str, anchor: str, colour: str = INK) -> None:
        self.parts.append(
            f'<text x="{x:g}" y="{y + 4:g}" text-anchor="{anchor}" fill="{colour}">{words}</text>'
        )

    def line(self, path: str, colour: str = "#d5d9d0", width: float = 1) -> None:
        self.parts.append(f'<path d="{path}" stroke="{colour}" stroke-width="{width}"/>')

    def columns(self, cuts: list[int], titles: list[str]) -> None:
        """Heads the stretches between `cuts`, and shades every other one."""
        for index, (title, (start, stop)) in enumerate(zip(titles, pairwise(cuts), strict=True)):
            if index % 2 == 0:
                x, width = self.x(start), self.x(stop) - self.x(start)
                self.parts.append(
                    f'<rect x="{x}" width="{width:.1f}" height="100%" fill="#f3f4f0"/>'
                )
            self.text(self.x((start + stop) / 2), 18, title, "middle")

    def wave(
        self, name: str, signal: Signal, colour: str, levels: range = range(2), note: str = ""
    ) -> None:
        """Adds a row with a grid line at each of `levels`."""
        step = 22 if len(levels) == 2 else 13
        top, height = self.bottom + 10, step * (len(levels) - 1)
        self.bottom = top + height + 10

        def y(value: float) -> float:
            return round(top + (levels[-1] - value) * step, 1)

        for level in levels if len(levels) > 2 else ():
            self.line(f"M{LEFT} {y(level)}H{RIGHT}")
            if level % VLCD == 0:
                self.text(LEFT - 6, y(level), f"{level / VLCD:g}", "end", QUIET)
        spans = signal.spans(self.begin, self.end)
        steps = "".join(f"V{y(value)}H{self.x(stop)}" for _, stop, value in spans)
        self.line(f"M{LEFT} {y(spans[0][2])}{steps}", colour, 2)
        self.text(14, top + height / 2, name, "start", colour)
        self.text(RIGHT + 12, top + height / 2, note, "start")

    def number(self, name: str, signal: Signal) -> None:
        """Adds a row that writes a register's values out."""
        middle = self.bottom + 19
        self.bottom += 38
        for start, stop, value in signal.spans(self.begin, self.end):
            left, right = self.x(start), self.x(stop)
            upper = f"M{left} {middle}l3 -10H{right - 3:.1f}l3 10"
            self.line(f"{upper}l-3 10H{left + 3:.1f}Z", GREEN, 1.5)
            self.text((left + right) / 2, middle, f"{value:g}", "middle")
        self.text(14, middle, name, "start", GREEN)

    def save(self, path: Path) -> None:
        length = self.end - self.begin
        scale = f"{length / 1e6:.2f} ms" if length > 1e6 else f"{length / 1e3:.1f} µs"
        self.text(RIGHT + 12, 18, scale, "start", QUIET)
        path.write_text(
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{self.bottom:g}" '
            f'viewBox="0 0 {WIDTH} {self.bottom:g}" fill="none" font-size="13" '
            'font-family="ui-monospace,Menlo,Consolas,monospace">\n'
            '<rect width="100%" height="100%" rx="8" fill="#fff"/>\n'
            + "\n".join(self.parts)
            + "\n</svg>\n",
            encoding="utf-8",
        )


def bus(dump: dict[str, Signal]) -> Plot:
    """The last byte and its acknowledge. A bit runs from one fall of SCL to the next."""
    cuts = dump["bus.scl"].entries(0)[-10:]
    margin = (cuts[1] - cuts[0]) // 3
    plot = Plot(cuts[0] - margin, cuts[-1] + margin)
    bits = [f"{dump['bus.sda'].at(time - 1):g}" for time in cuts[1:]]
    plot.columns(cuts, [*bits[:8], "ACK" if bits[8] == "0" else "NACK"])
    plot.wave("SCL", dump["bus.scl"], BLUE)
    plot.wave("SDA", dump["bus.sda"], BLUE)
    plot.wave("sda_oe", dump["chip0.sda_oe"], ORANGE, note="chip pulls")
    plot.wave("got_bit", dump["chip0.core.i2c.got_bit"], ORANGE)
    plot.number("row", dump["chip0.core.pointer.row"])
    plot.number("column", dump["chip0.core.pointer.column"])
    return plot


def glass(dump: dict[str, Signal]) -> Plot:
    """The last whole frame, for one lit and one dark element of the first segment."""
    pins = {name: dump[f"chip0.volts.{name.lower()}"] for name in ("BP0", "BP1", "S0")}
    begin, end = pins["BP0"].entries(0)[-2:]
    plot = Plot(begin, end)
    plot.columns(
        [begin + (end - begin) * n // 4 for n in range(5)], [f"slot {n}" for n in range(4)]
    )
    for name, signal in pins.items():
        plot.wave(name, signal, ORANGE if name == "S0" else BLUE, range(4))
    for name in ("BP0", "BP1"):
        across = pins[name] - pins["S0"]
        squares = sum((stop - start) * volts**2 for start, stop, volts in across.spans(begin, end))
        rms = math.sqrt(squares / (end - begin)) / VLCD
        plot.wave(f"{name} − S0", across, GREEN, range(-3, 4), f"RMS {rms:.3f}")
    return plot


if __name__ == "__main__":
    signals, folder = read_vcd(Path(sys.argv[1])), Path(sys.argv[2])
    bus(signals).save(folder / "one-byte-bus.svg")
    glass(signals).save(folder / "one-byte-waves.svg")
