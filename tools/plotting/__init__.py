"""Holds only the released name plotting.fields. The figures are in leray.plotting."""
