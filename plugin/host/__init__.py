"""What FreeCAD and Blender share. Nothing here imports a host.

A host imports `client`, `display`, `form` and `libraries`, which load no third-party library until they are used.
`worker`, `scene`, `captions` and `solids` run in the child process.
"""
