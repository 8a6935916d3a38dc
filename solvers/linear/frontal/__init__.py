"""Our own multifrontal LDLᵀ factorisation, in blocks of one node's unknowns (Duff and Reid, 1983)."""
