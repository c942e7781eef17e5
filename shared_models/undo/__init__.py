"""The one Undo, for a receipt and for any entry in a history."""
