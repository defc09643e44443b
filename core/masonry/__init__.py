"""Lintels, piers and the choice of block strength, by limit states or by allowable stress."""
