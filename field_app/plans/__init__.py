"""Making and editing an agency's plan."""
