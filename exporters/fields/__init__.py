"""The parts of results.json, by subject."""
