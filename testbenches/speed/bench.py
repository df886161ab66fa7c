"""Measures the simulators' speed and memory, all in one run, and fails if a target is missed."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

FOLDER = Path("build/speed")
SECONDS = 60
ROUNDS = 5
TARGET_RATIO = 30
MEMORY_LIMIT_MB = 100
# Ten times the work may take this many times as long, and still count as linear.
LINEAR_LIMIT = 13
# The same optimisation as the verilator engine has.
VERILATE = (
    "--cc --exe --build -j 2 -O3 --x-assign 0 --x-initial 0 -o bare "
    "-MAKEFLAGS OPT_FAST=-O2 -MAKEFLAGS OPT_GLOBAL=-O2"
)


@dataclass(frozen=True)
class Measurement:
    simulated: float
    wall: float
    megabytes: float

    @property
    def speed(self) -> float:
        return self.simulated / self.wall


@dataclass(frozen=True)
class Run:
    label: str
    simulated: float
    command: list[str]

    def once(self) -> Measurement:
        began = time.perf_counter()
        child = subprocess.Popen(self.command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        if status:
            sys.exit(f"failed: {' '.join(self.command)}")
        return Measurement(self.simulated, time.perf_counter() - began, usage.ru_maxrss / 1024)


def measure(runs: list[Run], rounds: int) -> list[Measurement]:
    """Prints each run's median. They take turns, so that a machine's slow spell hits all alike."""
    results = zip(*[[run.once() for run in runs] for _ in range(rounds)], strict=True)
    medians = [sorted(times, key=lambda result: result.wall)[rounds // 2] for times in results]
    for run, median in zip(runs, medians, strict=True):
        figures = f"{median.wall:.2f} | {median.speed:.3g} | {median.megabytes:.0f}"
        print(f"| {run.label} | {run.simulated:g} | {figures} |", flush=True)
    return medians


def workload(chip: str, seconds: float, chips: int = 1) -> Path:
    """Every chip's 20 bytes rewritten every 100 ms, at the chip's fastest bus."""
    lines = [f"chip {chip}"] + [f"device {0x38 + n // 8}:{n % 8}" for n in range(chips)]
    for write in range(round(seconds * 10)):
        data = " ".join(str((write * 37 + n * 101) % 256) for n in range(20 * min(chips, 8)))
        lines += [
            f"[{address} 0xC8 0xE0 0x00 {data}]" for address in (0x70, 0x72)[: 1 + chips // 9]
        ]
        lines.append(f"at {(write + 1) * 100}ms")
    path = FOLDER / f"{chip}-{chips}-{seconds:g}s.bus"
    path.write_text("\n".join(lines))
    return path


def build_bare_loop(segdrive: str) -> Path:
    core, loop = FOLDER / "pce85176.v", Path(__file__).with_name("bare.cpp").resolve()
    subprocess.run([segdrive, "gen", "--chip", "pce85176", "-o", core], check=True)
    command = ["verilator", *VERILATE.split(), "--Mdir", str(FOLDER / "bare"), str(core), str(loop)]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return FOLDER / "bare/bare"


def main(segdrive: str) -> int:
    def run(label: str, chip: str, seconds: float, flags: str, chips: int = 1) -> Run:
        command = [segdrive, "run", str(workload(chip, seconds, chips)), *flags.split()]
        return Run(label, seconds, command)

    FOLDER.mkdir(parents=True, exist_ok=True)
    bare_loop = build_bare_loop(segdrive)
    # The first run of each chip builds it.
    for chip in ("pce85176", "pca8576c"):
        warm_up = [segdrive, "run", str(workload(chip, 0.1)), "--engine", "verilator"]
        subprocess.run(warm_up, check=True, capture_output=True)

    print("| Run | Simulated, s | Wall, s | Simulated s a second | Memory, MB |")
    print("|---|---|---|---|---|")
    verilator, vcd, long_vcd = "--engine verilator", FOLDER / "run.vcd", FOLDER / "long.vcd"
    [bare] = measure([Run("Bare Verilator loop", SECONDS, [str(bare_loop), str(SECONDS)])], 1)
    runs = [
        run("`--engine verilator`", "pce85176", SECONDS, verilator),
        run("The same, ten times as long", "pce85176", 10 * SECONDS, verilator),
        run("With `--vcd`", "pce85176", SECONDS, f"{verilator} --vcd {vcd}"),
        run(
            "The same, ten times as long", "pce85176", 10 * SECONDS, f"{verilator} --vcd {long_vcd}"
        ),
        run("`--engine verilator --exact`", "pce85176", 2, f"{verilator} --exact"),
        run("`--engine native`", "pce85176", 2, "--engine native"),
        run("`--engine model`", "pce85176", SECONDS, "--engine model"),
        run("`pca8576c`, `--engine verilator`", "pca8576c", 5, verilator),
        run("16 of them", "pca8576c", 0.5, verilator, chips=16),
    ]
    ours, longer, dumped, long_dump, *_ = measure(runs, ROUNDS)
    vcd.unlink()
    long_vcd.unlink()

    ratio = ours.speed / bare.speed
    growth = max(longer.wall / ours.wall, long_dump.wall / dumped.wall)
    memory = max(longer.megabytes, long_dump.megabytes)
    print(f"\n{ratio:.0f} times as fast as the bare loop (target: {TARGET_RATIO})")
    print(f"Ten times the work takes {growth:.1f} times as long, in {memory:.0f} MB")
    return int(ratio < TARGET_RATIO or growth > LINEAR_LIMIT or memory >= MEMORY_LIMIT_MB)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
