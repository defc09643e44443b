"""Lintels, piers and the choice of block strength, to NBR 16868-1."""
