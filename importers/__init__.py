"""Readers of the user's files: IFC and DXF plans, and the project file."""
