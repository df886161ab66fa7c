"""Runs Yosys and ABC."""

import subprocess
from pathlib import Path

TIMEOUT_S = 120


class CheckError(Exception):
    """A check did not give the answer that it must."""


def run(folder: Path, log: str, *command: str) -> str:
    """Runs a tool in `folder`, and returns what it printed, which is also kept in `log`."""
    try:
        result = subprocess.run(
            command, cwd=folder, capture_output=True, text=True, timeout=TIMEOUT_S
        )
    except subprocess.TimeoutExpired:
        raise CheckError(f"{command[0]} gave no answer in {TIMEOUT_S} s") from None
    text = result.stdout + result.stderr
    (folder / log).write_text(f"{command}\n{text}")
    if result.returncode != 0:
        raise CheckError(f"{command[0]} failed in {folder}: {text.strip()}")
    return text


def yosys(folder: Path, name: str, *script: str) -> str:
    return run(folder, f"{name}.log", "yosys", "-q", "-p", "; ".join(script))


def abc(folder: Path, name: str, *script: str) -> str:
    """ABC's exit status says nothing, so callers must read the text."""
    return run(folder, f"{name}.log", "yosys-abc", "-c", "; ".join(script))
