"""Partitions whose place or material is not settled."""
