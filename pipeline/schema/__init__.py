"""What the keys of input files are, as JSON Schema and as a page."""
