"""Runs `segdrive verify` on Yosys mutants of each chip, and fails if too many survive."""

import argparse
import os
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from . import netlist
from .netlist import BATCH, Mutant

CHIPS = ["pce85176", "pcf8576d", "pca8576c", "pca8561a", "pca8561b"]
TARGET = 0.95
# Most mutants die within this time. Only the others are worth trying to prove equivalent.
FIRST_TRY_SECONDS = 1.0


@dataclass(frozen=True)
class Campaign:
    segdrive: Path
    chip: str
    folder: Path

    def verify(self, core: Path, number: int, *flags: str, seconds: float | None = None) -> str:
        """The name of the case that fails, or nothing."""
        command = [str(self.segdrive), "verify", "--chip", self.chip, "--dut", str(core)]
        environment = {"MUTANT": str(number), "SEGDRIVE_CACHE": str(self.folder.parent / "cache")}
        try:
            run = subprocess.run(
                [*command, "--no-save", "--jobs", "1", *flags],
                env=os.environ | environment,
                capture_output=True,
                text=True,
                timeout=seconds,
            )
        except subprocess.TimeoutExpired:
            return ""
        if run.returncode not in (0, 1):
            sys.exit(f"{self.chip}: mutant {number} could not be run:\n{run.stderr}")
        return run.stdout.split()[-1] if run.returncode else ""

    def judge(self, batch: list[Mutant]) -> list[tuple[Mutant, str, str]]:
        """Each mutant's fate, and the case that killed it."""
        core = netlist.write_verilog(self.folder, f"batch-{batch[0].number}.v", batch)
        # This builds the batch, and shows that it is the mutation that kills and not the netlist.
        flags = [] if batch[0].number == 1 else ["--only", "every-element"]
        if self.verify(core, 0, *flags):
            sys.exit(f"{core} fails with no mutant switched on")
        return [(mutant, *self.fate(core, mutant)) for mutant in batch]

    def fate(self, core: Path, mutant: Mutant) -> tuple[str, str]:
        case = self.verify(core, mutant.number, seconds=FIRST_TRY_SECONDS)
        if not case and netlist.is_equivalent(self.folder, mutant):
            return "equivalent", ""
        case = case or self.verify(core, mutant.number)
        return "killed" if case else "survived", case

    def run(self, count: int, seed: int) -> Counter[str]:
        self.folder.mkdir(parents=True, exist_ok=True)
        core = self.folder / "core.v"
        subprocess.run([self.segdrive, "gen", "--chip", self.chip, "-o", core], check=True)
        mutants = netlist.prepare(self.folder, self.chip, count, seed)
        batches = [mutants[start : start + BATCH] for start in range(0, count, BATCH)]
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            fates = [fate for batch in pool.map(self.judge, batches) for fate in batch]
        rows = (
            f"{mutant.number}\t{fate}\t{case}\t{mutant.command}\n" for mutant, fate, case in fates
        )
        (self.folder / "results.tsv").write_text("".join(rows))
        return Counter(fate for _, fate, _ in fates)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("segdrive", type=Path)
    parser.add_argument("--chip", choices=CHIPS)
    parser.add_argument("--count", type=int, default=300)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()

    print("| Chip | Mutants | Equivalent | Killed | Survived | Killed of the rest |")
    print("|---|---|---|---|---|---|", flush=True)
    missed = False
    for chip in [arguments.chip] if arguments.chip else CHIPS:
        campaign = Campaign(
            arguments.segdrive.resolve(), chip, Path("build/mutation", chip).resolve()
        )
        fates = campaign.run(arguments.count, arguments.seed)
        score = fates["killed"] / max(1, fates["killed"] + fates["survived"])
        counts = " | ".join(str(fates[fate]) for fate in ("equivalent", "killed", "survived"))
        print(f"| `{chip}` | {arguments.count} | {counts} | {100 * score:.1f} % |", flush=True)
        missed |= score < TARGET
    print("Every mutant's fate is in build/mutation/CHIP/results.tsv.")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
