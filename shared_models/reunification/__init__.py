"""Families' inquiries, and finding whom they ask for."""
