"""A chip's Verilog, as `segdrive gen` writes it."""

import re
import subprocess
from dataclasses import dataclass

from .tools import FlowError, segdrive

CHIPS = ("pce85176", "pcf8576d", "pca8576c", "pca8561a", "pca8561b")
DRIVES = ("pwm", "divider", "levels")


@dataclass(frozen=True)
class Core:
    chip: str
    drive: str
    verilog: str

    @property
    def header(self) -> str:
        """The port declarations of the top module."""
        return self.verilog.split(f"\nmodule {self.chip} (")[1].split(");")[0]

    @property
    def ports(self) -> dict[str, int]:
        """The width of each port of the top module."""
        found = re.findall(r"(?:input|output) +(?:wire|reg) +(?:\[(\d+):0\] +)?(\w+)", self.header)
        return {name: int(top or 0) + 1 for top, name in found}


def generate(chip: str, drive: str, *, mhz: int | None = None, guard: bool = False) -> Core:
    command = [str(segdrive()), "gen", "--chip", chip, "--drive", drive]
    if mhz:
        command += ["--clock", f"{mhz}MHz"]
    if guard:
        command.append("--clock-guard")
    done = subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=False)
    if done.returncode:
        raise FlowError(f"segdrive gen failed for {chip}")
    return Core(chip, drive, done.stdout)
