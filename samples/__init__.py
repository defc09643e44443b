"""Plans of our own, to try Fiada on."""
