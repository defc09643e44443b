"""Rules of the Brazilian standards, as pure functions and tables."""
