"""Knows the members of a building again after the architect has revised it, and says what changed."""
