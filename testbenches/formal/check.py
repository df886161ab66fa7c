"""One property on one core: its proof, its cover, or the refutation of a broken variant."""

import re
import shutil
from dataclasses import dataclass
from pathlib import Path

from .netlist import flatten
from .tools import CheckError, abc, yosys

HERE = Path(__file__).parent

# The graph's first output is the cover, and the others are the assertions.
ASSERTIONS = "zeropo -N 0; orpos; scleanup"
COVER = "cone -s -O 0; scleanup"
DEPTH = 4  # of an induction


@dataclass(frozen=True)
class Property:
    name: str
    file: str
    drive: str = "levels"
    from_any_state: bool = False
    inductive: bool = False  # needs no invariant, so k-induction is quicker than PDR


class Check:
    """Works in a folder of its own, where it leaves its logs and its trace."""

    def __init__(self, folder: Path, prop: Property) -> None:
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        self.folder = folder
        self.prop = prop

    def build(self, verilog: str, chip: str, features: list[str]) -> None:
        """Joins the core and the property, and writes them as a graph of AND gates."""
        features = [*features, self.prop.drive.upper()]
        (self.folder / "core.v").write_text(verilog)
        flatten(self.folder, chip, features)
        for source in [*HERE.glob("*.v"), *HERE.glob("*.vh")]:
            shutil.copy(source, self.folder)
        defines = [f"CHIP {chip}", f'PROPERTY "{self.prop.file}"', *features]
        (self.folder / "defines.vh").write_text("".join(f"`define {d}\n" for d in defines))
        yosys(
            self.folder,
            "build",
            "read_rtlil core.il",
            "setattr -unset init" if self.prop.from_any_state else "",
            "read_verilog -sv -formal defines.vh harness.v",
            "hierarchy -check -top harness; proc -norom; flatten; opt_clean; check -assert",
            "select -assert-min 1 t:$assert",
            "write_rtlil harness.il",
            "opt_expr -keepdc; wreduce; techmap; aigmap; setundef -anyseq",
            "chformal -cover -remove; write_aiger -zinit -map harness.map harness.aig",
        )

    def prove(self) -> list[str]:
        """The assertions that a counterexample breaks: none if all hold for ever."""
        if self.prop.inductive:
            # The base case gives any counterexample. The step runs only if there is none.
            bounded = f"No output asserted in {DEPTH} frames"
            refuted = self._search("proof", f"{ASSERTIONS}; bmc3 -F {DEPTH}", bounded)
            if not refuted:
                self._search("step", f"{ASSERTIONS}; ind -F {DEPTH}", "Networks are equivalent")
        else:
            # From power-on, `scorr` merges the registers that observer and core provably share.
            merge = "" if self.prop.from_any_state else "scorr"
            refuted = self._search("proof", f"{ASSERTIONS}; {merge}; dc2; pdr", "Property proved")
        if not refuted:
            return []
        broken = re.findall(r"Assert harness\.(\w+) .*failed", self._replay("proof"))
        if not broken:
            raise CheckError(f"ABC's counterexample does not replay in {self.folder}")
        return sorted(set(broken))

    def cover(self) -> None:
        if not self._search("cover", f"{COVER}; bmc3 -F 400", "No output asserted"):
            raise CheckError("the cover was not reached")
        if not re.search(r"Cover .* reached", self._replay("cover")):
            raise CheckError(f"ABC's cover trace does not replay in {self.folder}")

    def _search(self, goal: str, script: str, none_found: str) -> bool:
        """Whether ABC finds a trace. Any answer but that or `none_found` is a failure."""
        # `fold` applies the assumptions.
        text = abc(self.folder, goal, "read harness.aig; fold", script, f"write_cex -a {goal}.aiw")
        if "was asserted in frame" in text:
            return True
        if none_found in text:
            return False
        raise CheckError(f"ABC gave no verdict: see {self.folder / goal}.log")

    def _replay(self, goal: str) -> str:
        """Simulates ABC's inputs in Yosys, which names what they reach and writes the VCD."""
        witness = self.folder / f"{goal}.aiw"
        # ABC has dropped some registers, so its initial state is too short. All start at zero.
        with (self.folder / "harness.aig").open("rb") as graph:
            registers = int(graph.readline().split()[3])
        inputs = witness.read_text().partition("#")[0].splitlines()[1:]
        witness.write_text("\n".join(["0" * registers, *inputs, ""]))
        yosys(
            self.folder,
            "replay",
            "read_rtlil harness.il",
            f"tee -o replay.txt sim -clock clk -r {goal}.aiw -map harness.map -vcd {goal}.vcd",
        )
        return (self.folder / "replay.txt").read_text()
