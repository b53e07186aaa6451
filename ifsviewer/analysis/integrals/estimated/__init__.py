"""Integrals with no proof."""
