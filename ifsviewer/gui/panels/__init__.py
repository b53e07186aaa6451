"""The tabs of the side dock."""
