"""The figures, which need matplotlib: see docs/pictures.md."""
