"""Studies that run one case, or a few, in several ways."""
