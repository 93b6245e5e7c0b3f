"""Patterns at their true size on a page, for a printer, a plotter or a cutter."""
