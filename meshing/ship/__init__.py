"""The shell model of a whole ship: coarse, but for the plating that is expected to fail."""
