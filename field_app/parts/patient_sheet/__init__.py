"""A patient's sheet, and finding the patient whose sheet to open."""
