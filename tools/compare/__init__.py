"""Compares the verdicts of a SQL pack with those of the real engine."""
