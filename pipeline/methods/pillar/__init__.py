"""The methods of a bulkhead under a pillar."""
