"""Reading a table from CSV or XLSX."""
