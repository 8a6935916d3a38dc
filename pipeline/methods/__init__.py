"""The methods of each kind of case: from a checked case to a result."""
