"""One patient, as any job sees them."""
