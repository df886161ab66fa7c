"""Measures the simulators' speed and memory, all in one run, and fails if a target is missed."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

FOLDER = Path("build/speed")
SECONDS = 60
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


def measure(label: str, simulated: float, command: list[str], runs: int = 1) -> Measurement:
    """Prints a row of the table: the median of the runs."""
    results = []
    for _ in range(runs):
        began = time.perf_counter()
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        if status:
            sys.exit(f"failed: {' '.join(command)}")
        results.append(Measurement(simulated, time.perf_counter() - began, usage.ru_maxrss / 1024))
    median = sorted(results, key=lambda result: result.wall)[runs // 2]
    figures = f"{simulated:g} | {median.wall:.2f} | {median.speed:.3g} | {median.megabytes:.0f}"
    print(f"| {label} | {figures} |", flush=True)
    return median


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
    def run(label: str, chip: str, seconds: float, flags: str, chips: int = 1) -> Measurement:
        command = [segdrive, "run", str(workload(chip, seconds, chips)), *flags.split()]
        return measure(label, seconds, command, runs=3)

    FOLDER.mkdir(parents=True, exist_ok=True)
    bare_loop = build_bare_loop(segdrive)
    # The first run of each chip builds it.
    for chip in ("pce85176", "pca8576c"):
        warm_up = [segdrive, "run", str(workload(chip, 0.1)), "--engine", "verilator"]
        subprocess.run(warm_up, check=True, capture_output=True)

    print("| Run | Simulated, s | Wall, s | Simulated s a second | Memory, MB |")
    print("|---|---|---|---|---|")
    verilator, vcd = "--engine verilator", FOLDER / "run.vcd"
    bare = measure("Bare Verilator loop", SECONDS, [str(bare_loop), str(SECONDS)])
    ours = run("`--engine verilator`", "pce85176", SECONDS, verilator)
    longer = run("The same, ten times as long", "pce85176", 10 * SECONDS, verilator)
    dumped = run("With `--vcd`", "pce85176", SECONDS, f"{verilator} --vcd {vcd}")
    long_dump = run(
        "The same, ten times as long", "pce85176", 10 * SECONDS, f"{verilator} --vcd {vcd}"
    )
    vcd.unlink()
    run("`--engine verilator --exact`", "pce85176", 2, f"{verilator} --exact")
    run("`--engine native`", "pce85176", 2, "--engine native")
    run("`--engine model`", "pce85176", SECONDS, "--engine model")
    run("`pca8576c`, `--engine verilator`", "pca8576c", 5, verilator)
    run("16 of them", "pca8576c", 0.5, verilator, chips=16)

    ratio = ours.speed / bare.speed
    growth = max(longer.wall / ours.wall, long_dump.wall / dumped.wall)
    memory = max(longer.megabytes, long_dump.megabytes)
    print(f"\n{ratio:.0f} times as fast as the bare loop (target: {TARGET_RATIO})")
    print(f"Ten times the work takes {growth:.1f} times as long, in {memory:.0f} MB")
    return int(ratio < TARGET_RATIO or growth > LINEAR_LIMIT or memory >= MEMORY_LIMIT_MB)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
