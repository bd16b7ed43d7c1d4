"""The figures of lllbench, one module for each kind of result."""
