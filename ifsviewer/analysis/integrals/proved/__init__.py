"""Integrals that are exact, or lie in a proved interval."""
