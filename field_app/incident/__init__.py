"""Opening, joining and administering an incident."""
