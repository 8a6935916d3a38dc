"""The methods for ships whose sections do not stay plane."""
