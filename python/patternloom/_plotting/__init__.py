"""The page layer: lines in millimetres, their order for a pen, and their shapes for a cutter."""
