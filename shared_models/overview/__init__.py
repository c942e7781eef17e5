"""The incident as a whole: totals, conflicts, notices and the worksheet."""
