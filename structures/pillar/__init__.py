"""A bulkhead under a pillar, after Hudik (2021). z is up, and the bulkhead lies in the plane x = 0."""
