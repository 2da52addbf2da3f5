"""Cells or files in, a LengthFrequency out. The only reader of tables."""
