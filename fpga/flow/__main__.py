"""Runs one make target. Its settings come in the environment, where no shell reads them."""

import os
import sys
from collections.abc import Callable

from . import area, bitstream, readback, spice
from .tools import FlowError, choose


def setting(name: str) -> str:
    return os.environ.get(name, "").strip()


def design() -> bitstream.Design:
    return bitstream.plan(*map(setting, ("CHIP", "BOARD", "DRIVE", "STRAPS", "GUARD")))


TARGETS: dict[str, Callable[[], None]] = {
    "bitstream": lambda: bitstream.build_one(design()),
    "flash": lambda: bitstream.flash(design()),
    "bitstreams": bitstream.build_all,
    "bitstream-test": readback.check,
    "area": lambda: area.report(setting("CHIP")),
    "area-blocks": lambda: area.blocks(setting("CHIP")),
    "spice": spice.check,
}

try:
    TARGETS[choose("the target", " ".join(sys.argv[1:]), TARGETS)]()
except FlowError as error:
    sys.stdout.flush()
    print(f"error: {error}", file=sys.stderr)
    sys.exit(error.status)
except KeyboardInterrupt:
    sys.exit(130)
