"""Non-linear coupled beams, after Naar (2006). Equation numbers in this package are his."""
