"""A server at the scene, which passes records to and from the county's when it can."""
