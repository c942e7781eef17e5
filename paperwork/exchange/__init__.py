"""Files for other systems: EDXL-HAVE, NEMSIS and FHIR. Standard library only, for the browser."""
