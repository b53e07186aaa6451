"""What is computed from a system besides its picture."""
