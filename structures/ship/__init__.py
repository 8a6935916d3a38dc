"""A girder at its whole length: sections that vary, openings, pillars and transverse bulkheads."""
