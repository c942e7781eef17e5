"""An incident's records as documents. Each is built as data, then written in any format."""
