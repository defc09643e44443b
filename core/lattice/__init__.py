"""Ribbed slabs on precast lattice joists (laje treliçada)."""
