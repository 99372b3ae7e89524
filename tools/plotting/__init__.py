"""The parts of tools/plot, and the readers behind the module leray."""
