"""Designs a plan from Python: `python docs/example.py samples/house.ifc out`."""

import sys

import fiada

model, folder = sys.argv[1:]
try:
    reading = fiada.read(model)
    result = fiada.design(reading)
    files = fiada.export(result, folder, only=["json", "dxf"])
except fiada.InputError as error:
    sys.exit(str(error))

for storey in result.to_dict()["storeys"]:
    print(f"{storey['name']}: blocks of {storey['masonry']['block_mpa']:g} MPa")
print("Passes:", result.passes)
print(*files, sep="\n")
