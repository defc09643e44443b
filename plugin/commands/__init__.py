"""The commands beyond `inspect` and `design`. Each imports the engine only once there is work."""
