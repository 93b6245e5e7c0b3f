"""Vector formats: SVG, PDF and DXF, and text set in a font."""
