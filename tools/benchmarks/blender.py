# SPDX-License-Identifier: GPL-3.0-or-later
"""Prints the seconds that Blender 5's anisotropic Kuwahara node adds to compositing a photo.

peers.py runs this with the Python that BLENDER_PYTHON names, which must have the bpy package.
"""

import importlib
import sys
import time

bpy = importlib.import_module("bpy")


def main() -> None:
    scene = bpy.context.scene
    tree = scene.compositing_node_group = bpy.data.node_groups.new("peer", "CompositorNodeTree")
    tree.interface.new_socket("Image", in_out="OUTPUT", socket_type="NodeSocketColor")
    kinds = "CompositorNodeImage", "CompositorNodeKuwahara", "NodeGroupOutput"
    photo, kuwahara, output = map(tree.nodes.new, kinds)

    photo.image = bpy.data.images.load(sys.argv[1])
    kuwahara.inputs["Type"].default_value = "Anisotropic"
    kuwahara.inputs["Size"].default_value = 6
    tree.links.new(photo.outputs[0], kuwahara.inputs[0])
    tree.links.new(kuwahara.outputs[0], output.inputs[0])
    scene.render.resolution_x, scene.render.resolution_y = photo.image.size
    scene.render.resolution_percentage = 100
    scene.render.compositor_device = "CPU"

    def seconds(muted: bool) -> float:
        kuwahara.mute = muted
        start = time.perf_counter()
        bpy.ops.render.render()
        return time.perf_counter() - start

    idle = min(seconds(muted=True) for _ in range(2))
    print(min(seconds(muted=False) for _ in range(2)) - idle)


main()
