"""Pages, paper sizes and lettering."""
