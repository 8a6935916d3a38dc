"""Sparse symmetric matrices: their patterns, and their factorisation with inertia."""
