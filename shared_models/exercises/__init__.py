"""Exercises for a drill: casualty cards, and how trainees did against them."""
