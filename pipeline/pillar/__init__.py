"""The methods and studies of a bulkhead under a pillar."""
