"""Categories, sectors and the counting of a scene."""
