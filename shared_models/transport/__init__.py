"""Vehicles and their trips."""
