"""Shell models of a T-column, and of the whole detail round it."""
