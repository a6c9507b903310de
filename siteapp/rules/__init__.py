"""Engineering rules: pure functions over frozen dataclasses. Lengths in mm, stresses in MPa."""
