"""From the emitted Verilog to bitstreams, and the checks on the way. Run by fpga/fpga.mk."""
