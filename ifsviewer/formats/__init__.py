"""Reading and writing systems, one module for each format."""
