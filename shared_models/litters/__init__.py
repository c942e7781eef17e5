"""Litter teams: who is to be carried, and which team has gone for whom."""
