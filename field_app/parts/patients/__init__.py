"""The pieces of a patient's record: details, care, history and corrections."""
