"""Unbounded proofs on the emitted Verilog. See docs/proofs.md."""
