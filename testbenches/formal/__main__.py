"""Proves every property on every chip, finds each cover, and refutes each broken variant."""

import argparse
import os
import sys
import time
import tomllib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from .check import HERE, Check, Property
from .tools import CheckError, run

OUTPUT = Path("build/formal")

# A feature is a macro in the Verilog here, and a table of inside.toml.
CHIPS = {
    "pca8576c": ["I2C", "COMMANDS", "CASCADES", "POWER_SAVING"],
    "pcf8576d": ["I2C", "COMMANDS", "CASCADES"],
    "pce85176": ["I2C", "COMMANDS"],
    "pca8561a": ["I2C", "REGISTER_MAP"],
    "pca8561b": ["SPI", "REGISTER_MAP"],
}
PROPERTIES = {
    "I2C": [Property("i2c", "i2c.vh")],
    "SPI": [Property("spi", "spi.vh")],
    "COMMANDS": [Property("ram", "ram.vh")],
    "REGISTER_MAP": [Property("registers", "registers.vh")],
    "ALL": [
        Property("dc", "dc.vh", from_any_state=True),
        Property("dc-pwm", "dc.vh", "pwm", from_any_state=True),
        Property("idle", "idle.vh", from_any_state=True, inductive=True),
    ],
}


@dataclass(frozen=True)
class Job:
    name: str
    chip: str
    prop: Property
    fault: dict[str, str] = field(default_factory=dict)


def all_jobs() -> list[Job]:
    proofs = {
        f"{chip} {prop.name}": Job(f"{chip}-{prop.name}", chip, prop)
        for chip, features in CHIPS.items()
        for feature in [*features, "ALL"]
        for prop in PROPERTIES.get(feature, [])
    }
    jobs = list(proofs.values())
    for name, fault in tomllib.loads((HERE / "broken.toml").read_text()).items():
        proof = proofs[fault["proof"]]
        jobs.append(Job(f"{proof.name}-{name}", proof.chip, proof.prop, fault))
    return jobs


def perform(job: Job, segdrive: str) -> str:
    check = Check(OUTPUT / job.name, job.prop)
    options = ["--chip", job.chip, "--drive", job.prop.drive]
    verilog = run(check.folder, "gen.log", segdrive, "gen", *options)
    if job.fault:
        if verilog.count(job.fault["old"]) != 1:
            raise CheckError(f"the Verilog must have this exactly once: {job.fault['old']}")
        verilog = verilog.replace(job.fault["old"], job.fault["new"])
    check.build(verilog, job.chip, ["ALL", *CHIPS[job.chip]])

    broken = check.prove()
    if job.fault:
        if job.fault["breaks"] not in broken:
            raise CheckError(f"must break {job.fault['breaks']}, but broke {broken}")
        return f"refuted by {job.fault['breaks']}"
    if broken:
        raise CheckError(f"breaks {', '.join(broken)}: see {check.folder}/proof.vcd")
    check.cover()
    return "proved and covered"


def report(job: Job, segdrive: str) -> bool:
    began = time.monotonic()
    try:
        passed, text = True, perform(job, segdrive)
    except CheckError as error:
        passed, text = False, f"FAILED: {error}"
    print(f"{job.name:<40}{time.monotonic() - began:5.1f} s  {text}\n", end="", flush=True)
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("segdrive", type=Path, help="the path of the command")
    parser.add_argument("only", nargs="?", default="", help="a part of the names of checks to run")
    arguments = parser.parse_args()
    jobs = [job for job in all_jobs() if arguments.only in job.name]
    if not jobs:
        parser.error(f"no check has {arguments.only} in its name")
    segdrive = str(arguments.segdrive.resolve())
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        passed = sum(pool.map(lambda job: report(job, segdrive), jobs))
    print(f"{passed} of {len(jobs)} checks passed")
    return 0 if passed == len(jobs) else 1


if __name__ == "__main__":
    sys.exit(main())
