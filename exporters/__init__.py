"""Writers. They draw and list a finished design; they never calculate."""
