"""The editor of the IFS code."""
