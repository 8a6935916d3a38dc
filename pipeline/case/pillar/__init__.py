"""The cases of a T-column and of a bulkhead under a pillar."""
