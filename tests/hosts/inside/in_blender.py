"""Plays a story in Blender, through its operators and properties. Keys are simulated by Blender itself."""

import sys

import bpy
from mathutils import Vector

sys.path.insert(0, "/mnt/inside")

from stories import LANGUAGE, WORK, Player, said, settle, until

from fiada.blender import bonsai, objects, operators, panels


def window():
    return bpy.context.window_manager.windows[0]


def area():
    return next(area for area in window().screen.areas if area.type == "VIEW_3D")


def region(kind):
    return next(region for region in area().regions if region.type == kind)


def in_view():
    return bpy.context.temp_override(window=window(), area=area(), region=region("WINDOW"))


def event(kind, value, x=600, y=450):
    window().event_simulate(type=kind, value=value, x=x, y=y)


def key(thing):
    return thing.get("fiada_id") or bonsai.global_id(thing)


def things():
    return bpy.context.scene.objects


class Host:
    REMEDY = "Bonsai"

    def start(self):
        assert not {"shapely", "scipy", "ifcopenshell", "ezdxf"} & set(sys.modules)
        bpy.context.preferences.view.language = {"pt": "pt_BR", "en": "en_US"}[LANGUAGE]
        bpy.data.batch_remove(list(bpy.data.objects))
        area().spaces.active.show_region_ui = True
        # There is no graphics card, and these take most of a frame's time.
        bpy.context.preferences.system.viewport_aa = "OFF"
        overlay = area().spaces.active.overlay
        overlay.show_floor = overlay.show_axis_x = overlay.show_axis_y = overlay.show_cursor = False
        with in_view():
            bpy.ops.screen.screen_full_area()
        yield from settle()
        event("MOUSEMOVE", "NOTHING")
        yield from until(lambda: region("UI").active_panel_category != "UNSUPPORTED", 120)
        region("UI").active_panel_category = "Fiada"
        area().tag_redraw()
        yield from settle()
        declared = bpy.ops.fiada.design.get_rna_type()
        assert bpy.app.translations.pgettext_iface(declared.name, "Fiada") == said("Dimensionar", "Design")
        assert bpy.app.translations.pgettext_tip(declared.description).startswith(said("Dimensiona o", "Design the"))

    def open_model(self, path):
        import bonsai_stand_in

        bonsai_stand_in.open_model(path)
        with in_view():
            bpy.ops.ed.undo_push(message="Open")
        yield

    def press(self, command, **values):
        with in_view():
            getattr(bpy.ops.fiada, command)("INVOKE_DEFAULT", True, **values)

    def can(self, command):
        with in_view():
            return getattr(bpy.ops.fiada, command).poll()

    def progress(self):
        return operators.status.run and operators.status.run.share

    def advice(self):
        return " ".join(panels.advice())

    def message(self):
        return operators.status.message

    def verdict(self):
        return self.report()["verdict"][1]

    def captions(self):
        from fiada.blender import view
        from fiada.host.display import captions_of

        return "\n".join(captions_of(self.report(), view.selected_keys(bpy.context), LANGUAGE))

    def remarks(self):
        return [row.name for row in objects.collection_of(bpy.context.scene).fiada.remarks]

    def click_remark(self, row):
        objects.collection_of(bpy.context.scene).fiada.index = row

    def pick(self, path):
        bpy.context.scene.fiada.model = str(path)

    def open_file(self, kind):
        self.press("open", kind=kind)

    def show(self, storey=None, **switches):
        if storey is not None:
            bpy.context.scene.fiada.storey = storey or "ALL"
        for name, shown in switches.items():
            setattr(bpy.context.scene.fiada, f"show_{name}", shown)
        if "model" in switches:
            assert {thing.visible_get() for thing in things() if thing.name.startswith("IfcWall/")} == {
                switches["model"]
            }
        area().tag_redraw()

    def open_form(self, command):
        self.press(command)
        yield from settle()

    def type_in(self, values):
        for name, text in values.items():
            assert bpy.context.window_manager.fiada_form.bl_rna.properties[name.replace(".", "_")].description
            setattr(bpy.context.window_manager.fiada_form, name.replace(".", "_"), text)
        event("MOUSEMOVE", "NOTHING", y=490)  # over the fields, so that they are drawn again

    def accept(self):
        operators.status.message = ""
        event("MOUSEMOVE", "NOTHING")
        yield from settle()
        event("RET", "PRESS")
        event("RET", "RELEASE")
        yield from until(self.message, 120)
        yield from settle()

    def refusal(self):
        return self.message()

    def report(self):
        return objects.report_of(bpy.context.scene)

    def contents(self):
        kinds = (bpy.data.objects, bpy.data.meshes, bpy.data.collections, bpy.data.node_groups)
        return {(block.name, block.get("fiada_run")) for kind in kinds for block in kind if block.users}

    def bodies(self):
        ours = (thing for thing in things() if "fiada_id" in thing)
        return {t.name: tuple(part ** (1 / 2.2) for part in t.active_material.diffuse_color[:3]) for t in ours}

    def count_of_bodies(self):
        return sum(thing.get("fiada_id") == thing.name for thing in bpy.data.objects)

    def instances(self, layer):
        """As the viewport has them."""
        evaluated = bpy.context.evaluated_depsgraph_get().object_instances
        return sum(one.is_instance and one.parent.original["fiada_layer"] == layer for one in evaluated)

    def extent(self, wanted):
        thing = next(thing for thing in things() if key(thing) == wanted)
        corners = [thing.matrix_world @ vertex.co for vertex in thing.data.vertices]
        return [[end(corner[axis] for corner in corners) for axis in range(3)] for end in (min, max)]

    def select(self, wanted):
        for thing in things():
            thing.select_set(key(thing) == wanted)
        area().tag_redraw()

    def selection(self):
        return [thing.name for thing in bpy.context.view_layer.objects.selected]

    def miss_m(self, point):
        return (area().spaces.active.region_3d.view_location - Vector(point)).length

    def undo(self):
        with in_view():
            bpy.ops.ed.undo()
        yield from settle()

    def redo(self):
        with in_view():
            bpy.ops.ed.redo()
        yield from settle()

    def own_chapter(self):
        import bonsai_stand_in
        import scipy
        from ifcopenshell.util.element import get_psets

        assert "/extensions/" in scipy.__file__  # the zip's, and not the system's
        model, source = bonsai.model(), self.report()["elements"]["P1-PAR1"]["sources"][0]
        count, name = len(list(model)), next(thing.name for thing in things() if key(thing) == source)
        bonsai_stand_in.moved.add(name)
        for command in ("design", "write_sets"):
            self.press(command)
            assert name in self.message()
        bonsai_stand_in.moved.clear()
        self.press("write_sets")
        assert "Fiada_Check" in get_psets(model.by_guid(source)), self.message()
        self.press("write_sets")
        assert said("O modelo mudou", "The model has changed") in self.message()
        assert len(bonsai_stand_in.transactions) == 1
        model.undo()
        assert len(list(model)) == count
        assert "Fiada_Check" not in get_psets(model.by_guid(source))
        yield

    def save_and_reopen(self):
        bpy.ops.wm.save_as_mainfile(filepath=str(WORK / "saved.blend"))
        bpy.ops.wm.open_mainfile(filepath=str(WORK / "saved.blend"))
        yield from settle()


def play(player):
    player.step()
    return 0.1


if __name__ == "__main__":
    player = Player(Host())
    bpy.app.timers.register(lambda: play(player), first_interval=1, persistent=True)
