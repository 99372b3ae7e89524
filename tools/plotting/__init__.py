"""The parts of tools/plot."""
