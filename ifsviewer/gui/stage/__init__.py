"""The two pictures, side by side."""
