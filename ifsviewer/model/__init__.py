"""Frozen values: maps, formulas, systems, views, renderings and errors."""
