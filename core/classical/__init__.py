"""The classical table method for rectangular slabs, with its coefficients computed rather than read."""
