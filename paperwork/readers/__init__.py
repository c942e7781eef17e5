"""What each kind of table means: hospitals, patients, plans and job sheets."""
