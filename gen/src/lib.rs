//! A design as Verilog.
