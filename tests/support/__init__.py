"""Builders and paths that several test files use."""
