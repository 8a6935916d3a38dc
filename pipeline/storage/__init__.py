"""All that hullproof keeps on the disk, written so that nothing is lost."""
