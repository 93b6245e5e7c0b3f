"""Tabular formats: CSV, typed grids and workbooks, holding cells, results or luminances."""
