"""The gallery of presets and opened collections."""
