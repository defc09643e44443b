"""The Blender extension: a Fiada tab in the 3D view's sidebar."""


def register() -> None:
    import bpy

    from fiada.blender import operators, panels, properties, words

    bpy.app.translations.register(__name__, words.translations())
    for kind in (*properties.CLASSES, *operators.CLASSES, *panels.CLASSES):
        bpy.utils.register_class(kind)
    bpy.types.Scene.fiada = bpy.props.PointerProperty(type=properties.Choices)
    bpy.types.Collection.fiada = bpy.props.PointerProperty(type=properties.Result)


def unregister() -> None:
    import bpy

    from fiada.blender import dialog, operators, panels, properties

    if operators.status.run:
        operators.status.run.cancel()
        operators.status.run = None
    dialog.close()
    del bpy.types.Scene.fiada, bpy.types.Collection.fiada
    for kind in reversed((*properties.CLASSES, *operators.CLASSES, *panels.CLASSES)):
        bpy.utils.unregister_class(kind)
    bpy.app.translations.unregister(__name__)
