"""Cells, trees, cloth and charts as pixels, lines or printed shapes. Pillow loads on first use."""
