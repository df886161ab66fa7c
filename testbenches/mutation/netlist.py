"""Mutants of one chip: listing them, building them, and proving them equivalent."""

import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

# Mutants that share a Verilator build. Each one slows all the others a little.
BATCH = 25
PROOF_SECONDS = 3
TO_AIGER = (
    "memory_map; setundef -zero -init; opt_clean; techmap; dffunmap; aigmap; "
    "write_aiger -zinit -symbols"
)


@dataclass(frozen=True)
class Mutant:
    """One fault: Yosys inverts one bit of one cell's port, ties it, or XORs it with another."""

    number: int
    command: str


def yosys(folder: Path, script: str) -> None:
    subprocess.run(["yosys", "-q", "-p", script], cwd=folder, check=True, capture_output=True)


def prepare(folder: Path, chip: str, count: int, seed: int) -> list[Mutant]:
    """Flattens core.v and draws mutants. Clock pins are left alone: the design has one clock."""
    yosys(
        folder,
        f"read_verilog core.v; synth -flatten -nofsm -noalumacc -top {chip} -run begin:fine; "
        f"write_rtlil core.il; mutate -list {2 * count} -seed {seed} -o mutants.txt; "
        f"{TO_AIGER} core.aig",
    )
    lines = (folder / "mutants.txt").read_text().splitlines()
    commands = [line for line in lines if not re.search(r"-port \w*CLK ", line)]
    # The list comes in groups, each of one way to choose, so take from all of it evenly.
    chosen = [commands[index * len(commands) // count] for index in range(count)]
    return [Mutant(number, command) for number, command in enumerate(chosen, 1)]


def write_verilog(folder: Path, name: str, mutants: list[Mutant]) -> Path:
    """A core that becomes the mutant whose number is in the environment, and is whole at 0."""
    switched = [f"{mutant.command} -ctrl mutant 16 {mutant.number}" for mutant in mutants]
    script = [
        "read_rtlil core.il",
        *switched,
        "delete -input w:mutant",
        f"write_verilog -noattr {name}",
    ]
    yosys(folder, "; ".join(script))
    path = folder / name
    chooser = r'reg [15:0] mutant = $c16("atoi(getenv(\"MUTANT\"))");'
    path.write_text(path.read_text().replace("wire [15:0] mutant;", chooser))
    return path


def is_equivalent(folder: Path, mutant: Mutant) -> bool:
    """Whether no input at all, legal or not, can make an output differ in any cycle."""
    name = f"mutant-{mutant.number}.aig"
    yosys(folder, f"read_rtlil core.il; {mutant.command}; {TO_AIGER} {name}")
    script = f"miter core.aig {name}; scorr; pdr -T {PROOF_SECONDS}"
    proof = subprocess.run(["yosys-abc", "-c", script], cwd=folder, capture_output=True, text=True)
    (folder / name).unlink()
    return "Property proved" in proof.stdout
