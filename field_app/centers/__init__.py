"""The screens that the EMS agency and a hospital's command share."""
