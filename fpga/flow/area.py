"""make area and make area-blocks: the size and speed of the bare cores on the iCE40 HX8K."""

import json
from collections import Counter
from pathlib import Path
from statistics import median_low
from typing import Any

from .core import CHIPS, generate
from .families import Ice40, Result
from .tools import BUILD, FlowError, choose, fresh, need, run, table

# Logic cells: the most allowed, and what plain hand-written Verilog takes.
CELLS = {
    "pce85176": (350, 322),
    "pcf8576d": (375, 345),
    "pca8576c": (410, 379),
    "pca8561a": (490, 455),
    "pca8561b": (470, 437),
}
MOST_BLOCK_RAMS = 1
LEAST_MHZ = 100
SEEDS = (1, 2, 3)
HX8K = ["--hx8k", "--package", "ct256", "--pcf-allow-unconstrained"]


def report(chip: str) -> None:
    """For one chip or, if none is named, for all."""
    results = {name: _measure(name) for name in _chips(chip)}
    rows = [
        (name, result.cells, *CELLS[name], result.block_rams, f"{result.mhz:.1f}")
        for name, result in results.items()
    ]
    print(table(("Chip", "Cells", "Target", "Hand-written", "Block RAMs", "MHz"), rows))
    if missed := [miss for name, result in results.items() for miss in misses(name, result)]:
        raise FlowError("; ".join(missed))


def misses(chip: str, result: Result) -> list[str]:
    checks = (
        (result.cells <= CELLS[chip][0], f"takes more than {CELLS[chip][0]} cells"),
        (result.block_rams <= MOST_BLOCK_RAMS, f"takes {result.block_rams} block RAMs"),
        (result.mhz >= LEAST_MHZ, f"is slower than {LEAST_MHZ} MHz"),
    )
    return [f"{chip} {fault}" for met, fault in checks if not met]


def blocks(chip: str) -> None:
    """Synthesises each block apart, so the sum exceeds that of the flattened core."""
    need("yosys")
    for name in _chips(chip):
        folder = _folder(name)
        script = f"read_verilog core.v; synth_ice40 -noflatten -top {name} -json blocks.json"
        run(folder, "yosys", "-p", script)
        modules = json.loads((folder / "blocks.json").read_text())["modules"]
        counts: dict[str, Counter[str]] = {}
        for instance, cell in modules[name]["cells"].items():
            block = "(top)" if cell["type"].startswith("SB_") else instance
            counts.setdefault(block, Counter()).update(_primitives(modules, cell["type"]))
        kinds = ("SB_LUT4", "SB_DFF", "SB_CARRY", "SB_RAM")
        rows = [
            (block, *(sum(n for t, n in count.items() if t.startswith(kind)) for kind in kinds))
            for block, count in sorted(counts.items(), key=lambda item: -item[1].total())
        ]
        print(table((name, "LUTs", "Flip-flops", "Carries", "Block RAMs"), rows), end="\n\n")


def _primitives(modules: dict[str, Any], kind: str) -> list[str]:
    if kind.startswith("SB_"):
        return [kind]
    cells = modules[kind]["cells"].values()
    return [primitive for cell in cells for primitive in _primitives(modules, cell["type"])]


def _chips(chip: str) -> tuple[str, ...]:
    return (choose("CHIP", chip, CHIPS),) if chip else CHIPS


def _folder(chip: str) -> Path:
    folder = fresh(BUILD / "area" / chip)
    (folder / "core.v").write_text(generate(chip, "pwm").verilog, encoding="utf-8")
    return folder


def _measure(chip: str) -> Result:
    folder, ice40 = _folder(chip), Ice40()
    (folder / ice40.constraints).touch()
    ice40.synthesise(folder, chip, "core.v")
    runs = [ice40.route(folder, HX8K, LEAST_MHZ, seed) for seed in SEEDS]
    return Result(
        cells=median_low(result.cells for result in runs),
        block_rams=median_low(result.block_rams for result in runs),
        mhz=median_low(result.mhz for result in runs),
    )
