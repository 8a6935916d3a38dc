"""Text, CSV and xlsx files, as people really save and type them."""
