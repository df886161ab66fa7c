"""The flow through make, as a user runs it, and the pin plans behind it."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from fpga.flow import area, wiring, wrapper
from fpga.flow.bitstream import plan
from fpga.flow.board import BOARDS
from fpga.flow.core import CHIPS, DRIVES
from fpga.flow.families import Result
from fpga.flow.pinout import DoesNotFitError
from fpga.flow.spice import Reading
from fpga.flow.tools import ROOT, segdrive

ICEBREAKER = BOARDS["icebreaker"].read_text()


class InScratchFolder(unittest.TestCase):
    def setUp(self):
        self.scratch = Path(self.enterContext(tempfile.TemporaryDirectory(suffix=" it's")))

    def plan(self, *settings):
        return plan(*settings, under=self.scratch)

    def board(self, text):
        path = self.scratch / "mine.toml"
        path.write_text(text)
        return path

    def make(self, target, **settings):
        environment = {
            "HOME": str(Path.home()),
            "PATH": f"{self.scratch}:{os.environ['PATH']}",
            "SEGDRIVE_BUILD": str(self.scratch),
        }
        words = [f"{name}={value}" for name, value in settings.items()]
        command = ["make", "-f", "fpga/fpga.mk", f"SEGDRIVE={os.path.relpath(segdrive(), ROOT)}"]
        return subprocess.run(
            [*command, target, *words], cwd=ROOT, env=environment, capture_output=True, text=True
        )

    def assert_refused(self, message, **settings):
        done = self.make("bitstream", **{"CHIP": "pca8561a", "BOARD": "icebreaker", **settings})
        self.assertNotEqual(done.returncode, 0)
        self.assertIn(message, done.stderr)
        self.assertNotIn("Traceback", done.stderr)
        self.assertEqual(list(self.scratch.glob("*/*.bin")), [])


class Refusals(InScratchFolder):
    def test_bad_settings_name_the_choices(self):
        self.assert_refused("CHIP is not set; choose from pce85176", CHIP="")
        self.assert_refused("CHIP='pcf8574' is unknown", CHIP="pcf8574")
        self.assert_refused("BOARD='arty' is unknown; choose from hx8k-breakout", BOARD="arty")
        self.assert_refused("choose from pwm, divider, levels", DRIVE="dac")
        self.assert_refused("choose from on, off", GUARD="maybe")

    def test_a_setting_stays_text(self):
        self.assert_refused("""; echo `a` "b"' is unknown""", CHIP='; echo `a` "b"')

    def test_bad_straps(self):
        for straps in ("a=4", "sa0=1", "a", "a=-1", "a=1'b1"):
            self.assert_refused("pca8561a takes a=0 to 3", STRAPS=straps)
        self.assert_refused("sets a twice", STRAPS="a=1 a=2")

    def test_too_few_pins(self):
        self.assert_refused("needs 25 pins, and icebreaker has 24", CHIP="pca8561b")
        self.assert_refused(
            "needs 46 pins, and tangnano9k has 37", CHIP="pce85176", BOARD="tangnano9k"
        )

    def test_bad_board_files(self):
        self.assert_refused("No such file", BOARD="absent.toml")
        for old, new, message in (
            ("loader", "lodaer", "unknown key 'lodaer'"),
            ('title = "iCEBreaker"', "", "'title' is missing"),
            ('"47"', '"45"', "pin 45 is listed twice"),
            ('"47"', '"47; x"', "not the name of an FPGA pin"),
            ("mhz = 12", "mhz = 0", "whole number of MHz"),
            ('"ice40"', '"xc7"', "choose from ice40, ecp5, gowin"),
            ("[headers", "headers", "at line"),
        ):
            self.assert_refused(message, BOARD=self.board(ICEBREAKER.replace(old, new)))

    def test_failed_timing_takes_the_last_bitstream_with_it(self):
        stale = self.scratch / "pca8561a-mine-pwm/pca8561a.bin"
        stale.parent.mkdir()
        stale.touch()
        too_fast = self.board(ICEBREAKER.replace("mhz = 12", "mhz = 200"))
        self.assert_refused("timing fails", BOARD=too_fast)


class Flash(InScratchFolder):
    def test_the_loader_gets_the_new_bitstream_and_its_failure_is_ours(self):
        loader = self.scratch / "openFPGALoader"
        loader.write_text('#!/bin/sh\n[ -s "$4" ] && echo "loader: $*"\nexit 1\n')
        loader.chmod(0o755)
        done = self.make("flash", CHIP="PCA8561A", BOARD="icebreaker")
        bitstream = self.scratch / "pca8561a-icebreaker-pwm/pca8561a.bin"
        self.assertIn(f"loader: --board ice40_generic --write-flash {bitstream}", done.stdout)
        self.assertIn("could not write to the iCEBreaker", done.stderr)
        self.assertNotEqual(done.returncode, 0)


class Plans(InScratchFolder):
    def fitting(self, board, drive):
        for chip in CHIPS:
            try:
                yield self.plan(chip, board, drive)
            except DoesNotFitError:
                continue

    def test_which_chips_fit(self):
        fits = {board: [d.core.chip for d in self.fitting(board, "pwm")] for board in BOARDS}
        expected = {"icebreaker": ["pca8561a"], "tangnano9k": ["pca8561a", "pca8561b"]}
        self.assertEqual(fits, dict.fromkeys(BOARDS, list(CHIPS)) | expected)

    def test_the_tang_nano_keeps_off_its_low_voltage_pins(self):
        pins = {int(pin.fpga_pin) for pin in self.plan("pca8561a", "tangnano9k", "").board.pins}
        self.assertEqual(pins & set(range(79, 87)), set())

    def test_every_input_is_wired_and_every_pin_listed(self):
        for design in (d for b in BOARDS for drive in DRIVES for d in self.fitting(b, drive)):
            core, pinout = design.core, design.pinout
            wired = {pad.into.split("[")[0] for pad in (*pinout.placed, *pinout.inside)}
            inputs = {name for name in core.ports if f"{name}," in self.inputs(core)}
            self.assertEqual(inputs - wired, {"clk", "rst"})
            page = wiring.page(core, design.board, pinout)
            self.assertTrue(all(f"| {pin.place} " in page for pin in pinout.placed.values()))

    @staticmethod
    def inputs(core):
        return [line.split()[-1] for line in core.header.splitlines() if "input " in line]

    def test_only_the_spi_chip_gets_a_pll(self):
        for board in BOARDS:
            for design in self.fitting(board, "pwm"):
                if design.core.chip == "pca8561b":
                    self.assertGreaterEqual(design.mhz, 48)
                else:
                    self.assertEqual(design.mhz, design.board.clock_mhz)

    def test_straps_are_tied_as_asked(self):
        design = self.plan("pca8576c", "ulx3s", "pwm", "SA0=1, a=6")
        top = wrapper.top_module(design.core, design.pinout, 25, 1)
        for line in ("sa0 = 1'b1", "a[0] = 1'b0", "a[1] = 1'b1", "a[2] = 1'b1", "osc = pin_osc"):
            self.assertIn(f"assign {line};", top)

    def test_the_guard_is_on_unless_turned_off(self):
        self.assertIn("Guard:", self.plan("pce85176", "ulx3s", "").core.verilog)
        self.assertNotIn("Guard:", self.plan("pce85176", "ulx3s", "", "", "off").core.verilog)


class Targets(unittest.TestCase):
    def test_area(self):
        self.assertEqual(area.misses("pce85176", Result(350, 1, 100)), [])
        self.assertEqual(len(area.misses("pce85176", Result(351, 2, 99.9))), 3)

    def test_spice(self):
        self.assertEqual(Reading(1.70, 1, 0.049).faults("pwm"), [])
        self.assertEqual(Reading(1.69, 1, 0.05).faults("pwm"), ["low contrast", "DC"])
