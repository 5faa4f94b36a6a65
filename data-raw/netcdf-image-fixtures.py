"""Writes the fixtures of the NetCDF and image readers.

Run from the package's root, with a Python that has xarray, netCDF4, Pillow and
tifffile (on Debian: python3-xarray, python3-netcdf4, python3-pil and
python3-tifffile), and with libtiff's tiffcp on the path (libtiff-tools).
"""
import os
import subprocess

import netCDF4
import numpy as np
import pandas as pd
import tifffile
import xarray as xr
from PIL import Image

FILES = "tests/testthat/files"
CASES = os.path.join(FILES, "cases")
HILL = np.load(os.path.join(CASES, "twins", "hill.npy")).reshape(8, 6).T
EAST, NORTH = {"units": "degrees_east"}, {"units": "degrees_north"}
LON, LAT = np.arange(10.0, 50, 5), np.arange(40.0, 64, 4)
GRID = {"lon": ("lon", LON, EAST), "lat": ("lat", LAT, NORTH)}


def place(folder, name):
    os.makedirs(os.path.join(FILES, folder), exist_ok=True)
    return os.path.join(FILES, folder, name)


def raised(*shape):
    """Copies of the hill, each 1 higher than the one before."""
    return HILL + np.arange(np.prod(shape)).reshape(*shape, 1, 1)


def save(name, variables, coords, format="NETCDF3_CLASSIC", **attrs):
    xr.Dataset(variables, coords, attrs).to_netcdf(place("netcdf", name),
                                                   format=format)


def members():
    save("forecast.nc", {"h": (("run_no", "when", "lat", "lon"), raised(2, 3))}, {
        **GRID, "when": pd.date_range("2020-03-01", periods=3, freq="12H"),
        "run_no": ("run_no", [7, 9], {"standard_name": "realization"}),
        "viscosity": ("run_no", [0.5, 0.25])})
    save("labels.nc", {"h": (("k1", "lat", "lon"), raised(2))},
         {**GRID, "k1": ["wet", "très sec"]})
    save("stations.nc", {"h": (("time", "station"), HILL[:, :3])}, {
        "time": pd.date_range("2020-03-01", periods=6),
        "name": ("station", ["a", "bb", "c"], {"cf_role": "timeseries_id"}),
        "lon": ("station", [3.0, 1, 2], EAST),
        "lat": ("station", [5.0, 7, 6], NORTH)})
    for k, model in enumerate(["fine", "coarse"]):
        save(f"scalar{k + 1}.nc", {"h": (("lat", "lon"), HILL + k)}, {
            **GRID, "time": pd.Timestamp(2020, 3, 1, 6 * k), "height": 2.0,
            "level": 850 - 350 * k}, model=model, dt=0.5 + k, centre="same",
            history=f"made {k}")


def places():
    save("transposed.nc", {"h": (("lon", "lat"), HILL.T)}, GRID)
    j, i = np.indices(HILL.shape)
    save("moving.nc", {"h": (("time", "j", "i"), raised(2))}, {
        "XLONG": (("time", "j", "i"), [45.0 * i + j, 45.0 * i + j + 1], EAST),
        "XLAT": (("i", "j"), (10.0 * j + i).T, NORTH)})
    # The hill's grid as quads, with nodes from 1 and the faces stored last.
    node = (8 * j + i + 1).astype("i4")
    quads = np.stack([node[:-1, :-1], node[:-1, 1:], node[1:, 1:],
                      node[1:, :-1]]).reshape(4, -1)
    x, y = LON[i].ravel(), LAT[j].ravel()
    faces = HILL[:-1, :-1].ravel()
    save("ugrid.nc", {
        "mesh": ((), 0, {"cf_role": "mesh_topology", "topology_dimension": 2,
                         "node_coordinates": "mx my", "face_dimension": "f",
                         "face_node_connectivity": "quads"}),
        "quads": (("corner", "f"), quads, {"start_index": 1}),
        "mx": ("n", x), "my": ("n", y),
        "h": ("n", HILL.ravel(), {"mesh": "mesh", "location": "node"}),
        "on_faces": ("f", faces, {"mesh": "mesh", "location": "face"})}, {})
    corners = [np.radians(a[quads.T - 1]) for a in (x, y)]
    save("cell-bounds.nc", {
        "h": ("cell", faces), "xv": (("cell", "nv"), corners[0]),
        "yv": (("cell", "nv"), corners[1])}, {
        name: ("cell", a.mean(1), {"standard_name": long, "units": "radian",
                                   "bounds": bounds})
        for name, a, long, bounds in zip(
            ["clon", "clat"], corners, ["longitude", "latitude"], ["xv", "yv"])})


def groups():
    with netCDF4.Dataset(place("netcdf", "groups.nc"), "w") as root:
        root.createDimension("j", 6)
        root.createDimension("i", 8)
        for name, values, units in zip("ab", np.meshgrid(LON, LAT),
                                       [EAST, NORTH]):
            root.createVariable(name, "f4", ("j", "i")).setncatts(units)
            root[name][:] = values
        h = root.createVariable("/model/run/h", "u8", ("j", "i"))
        h.coordinates = "/a b"
        h[:5] = HILL[:5]


def times():
    """What cftime makes of some times."""
    rows = []
    for calendar in ["standard", "proleptic_gregorian", "julian", "noleap",
                     "all_leap", "360_day"]:
        for units, values in [
                ("days since 1850-1-1", [59, -400, 54786.25]),
                ("hours since 1-1-1 00:00:0.0", [17067072, 17067078]),
                ("days since 1582-10-01", [3, 4]),
                ("minutes since 2000-02-28T23:30:00Z", [30, 1500]),
                ("seconds since 1992-10-8 15:15:42 -06:00", [0, 1e7])]:
            dates = netCDF4.num2date(values, units, calendar)
            rows += [(calendar, units, value, date.isoformat(" "))
                     for value, date in zip(values, dates)]
    pd.DataFrame(rows, columns=["calendar", "units", "value", "time"]).to_csv(
        place("netcdf", "times.csv"), index=False)


# Rows by columns, and large enough for several tiles.
RAMP = (np.arange(20 * 18).reshape(18, 20) * 7) % 251
RGB = np.stack([RAMP, 250 - RAMP, RAMP // 2], -1).astype("u1")


def pngs():
    def png(name, image, **options):
        image.save(place("images", name + ".png"), **options)
    png("grey16", Image.fromarray((RAMP * 257 + 1).astype("u2")))
    png("bilevel", Image.fromarray(RAMP > 100))
    alpha = np.where(RAMP == 7, 0, 128).astype("u1")
    png("rgba", Image.fromarray(np.dstack([RGB, alpha])))
    indexed = Image.fromarray((RAMP % 4).astype("u1"), "P")
    indexed.putpalette([9, 9, 9, 255, 0, 0, 0, 200, 0, 0, 0, 100])
    png("palette", indexed, transparency=0, bits=2)
    indexed.save(place("images", "palette.tif"), compression="packbits")
    Image.fromarray(RAMP > 100).save(place("images", "bilevel.tif"))


def tiffs():
    def tiff(name, data, *recode, **options):
        path = place("images", name + ".tif")
        tifffile.imwrite(path, data, **options)
        if recode:
            subprocess.run(["tiffcp", *recode, path, path + "~"], check=True)
            os.replace(path + "~", path)
    signed = RAMP - 100
    tiff("i2-lzw-predictor-big", signed.astype("i2"), "-c", "lzw:2", "-r", "5",
         byteorder=">")
    tiff("f4-deflate-predictor", signed.astype("f4"), "-c", "zip:3")
    tiff("f8-tiles-bigtiff", signed.astype("f8"), tile=(16, 16), bigtiff=True,
         compression="zlib")
    tiff("i1-plain", signed.clip(-128, 127).astype("i1"), rowsperstrip=7)
    tiff("rgb-planes", np.moveaxis(RGB, -1, 0), photometric="rgb",
         planarconfig="separate", rowsperstrip=7, compression="zlib")
    tiff("rgb-lzw", RGB, "-c", "lzw:2")
    tiff("turned", np.rot90(RAMP).astype("u1"), extratags=[(274, "H", 1, 6)])
    tiff("bands", RGB[..., :2], photometric="minisblack",
         planarconfig="contig", extrasamples=["unspecified"])
    tiff("pages", raised(3).astype("u1"), photometric="minisblack")
    tiff("imagej", raised(2, 3, 2).astype("u1"), imagej=True,
         metadata={"axes": "TZCYX"})
    tiff("ome", raised(3, 2).astype("u1"), ome=True, metadata={"axes": "ZTYX"},
         photometric="minisblack")
    tiff("map", np.where(HILL == HILL.max(), -9999, HILL).astype("f4"),
         extratags=[(33550, "d", 3, (5, 4, 0)), (42113, "s", 0, "-9999"),
                    (33922, "d", 6, (0, 0, 0, 10, 60, 0))])
    tiff("rotated", HILL.astype("u1"), extratags=[
        (34264, "d", 16, (5, 1, 0, 10, 1, -4, 0, 60, *[0] * 7, 1))])
    tiff("complex", HILL.astype("c8"))
    with tifffile.TiffWriter(place("images", "uneven.tif")) as output:
        output.write(HILL.astype("u1"))
        output.write(HILL[::2, ::2].astype("u1"), subfiletype=1)
        output.write(HILL[:4].astype("u1"))


for write in [members, places, groups, times, pngs, tiffs]:
    write()
