"""The engine: data, standards, analysis and detailing. It reads and writes no user file."""
