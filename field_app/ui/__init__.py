"""The state of a tab, and widgets that know no job."""
