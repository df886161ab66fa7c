"""Runs the cocotb example in Icarus: run.py PCE85176.v BUILD_FOLDER."""

import sys
from pathlib import Path
from xml.etree import ElementTree

from cocotb.runner import get_results, get_runner


def main(core: Path, folder: Path) -> None:
    runner = get_runner("icarus")
    sources = [Path(__file__).with_name("bench.v"), core]
    runner.build(sources=sources, hdl_toplevel="bench", build_dir=folder, always=True)
    results = runner.test(test_module="test_pce85176", hdl_toplevel="bench")

    # The simulator exits with 0 whatever the tests found.
    tests, failed = get_results(results)
    if failed or not tests:
        sys.exit(f"{failed} of {tests} cocotb tests failed")
    cases = list(ElementTree.parse(results).iter("testcase"))
    simulated = sum(float(case.attrib["sim_time_ns"]) for case in cases) / 1e9
    elapsed = sum(float(case.attrib["time"]) for case in cases)
    print(f"cocotb: {tests} tests passed at {simulated / elapsed:.4f} simulated seconds a second")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]))
