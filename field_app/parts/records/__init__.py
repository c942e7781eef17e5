"""Printing, exporting, looking back, and exercises."""
