"""The database, in SQLite or PostgreSQL. All SQL is in this package."""
