"""From mass to colour, and from colour to picture files."""
