"""A simulated panel in closed form, in every pattern format: a 2 x 2 grid of tilted dipoles with a forward taper."""
import os

import h5py
import numpy as np
import scipy.io

from common import row, save_text, save_v73

C, FREQUENCIES = 299792458, np.array([5.4e9, 5.6e9, 5.8e9])
POSITIONS = np.array([(0, y, z) for z in (0.013, -0.013) for y in (-0.013, 0.013)])
DIPOLES = np.array([(0, 0.2, 1), (0, 1j, 0.3), (0.1, 1, -0.1j), (0, -0.3, 0.9)])
THETAS, PHIS = np.arange(0, 181, 10.0), np.arange(0, 360, 10.0)


def field(thetas, phis, to_array=np.eye(3), positions=POSITIONS):
    """[polarisation, port, frequency, theta, phi], at angles in a frame that to_array turns into the array's."""
    theta, phi = np.radians(np.meshgrid(thetas, phis, indexing="ij"))
    radial, *units = (np.stack(vector, -1) @ np.transpose(to_array) for vector in (
        (np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)),
        (np.cos(theta) * np.cos(phi), np.cos(theta) * np.sin(phi), -np.sin(theta)),
        (-np.sin(phi), np.cos(phi), 0 * phi)))
    shift = np.exp(2j * np.pi / C * np.einsum("tpx,nx,f->nftp", radial, positions, FREQUENCIES))
    return np.stack([np.einsum("tpx,nx->ntp", unit, DIPOLES)[:, None] * (1.2 + radial[..., 0]) * shift for unit in units])


def parts(value):
    return value[0].real, value[0].imag, value[1].real, value[1].imag


def db(value):
    with np.errstate(divide="ignore"):
        return 20 * np.log10(abs(value))


def save_csv(path, thetas, phis, header="port,frequency_hz,theta_deg,phi_deg", cells=lambda f, theta, phi: (f, theta, phi), polar=False, **frame):
    e = field(thetas, phis, **frame)
    names, values = (("db", "phase_deg"), lambda v: (db(v[0]), np.angle(v[0], deg=True), db(v[1]), np.angle(v[1], deg=True))) if polar else (("re", "im"), parts)
    save_text(path, [",".join([header] + [f"e_{a}_{b}" for a in ("theta", "phi") for b in names])] + [
        row(n, *cells(FREQUENCIES[k], thetas[i], phis[j]), *values(e[:, n, k, i, j]), between=",") for n, k, i, j in np.ndindex(e.shape[1:])])


def save_ffd(name, thetas, phis, between=" ", **frame):
    e = field(thetas, phis, **frame)
    for n in range(len(POSITIONS)):
        lines = [row(axis[0], axis[-1], len(axis), between=between) for axis in (thetas, phis)] + [f"Frequencies {len(FREQUENCIES)}"]
        for k, frequency in enumerate(FREQUENCIES):
            lines += [f"Frequency {frequency:e}"] + [row(*parts(e[:, n, k, i, j]), between=between) for i, j in np.ndindex(e.shape[3:])]
        save_text(f"{name}{n + 8}.ffd", lines)


def save_ffs(name, thetas, phis):
    e = field(thetas, phis)
    for n in range(len(POSITIONS)):
        lines = ["// CST Farfield Source File", "", "// Version:", "3.0 ", "// Data Type", "Farfield ", str(len(FREQUENCIES)), "0 0 0", "0 0 1", "1 0 0"]
        lines += [f"0.4\n0.45\n0.5\n{frequency:e}\n" for frequency in FREQUENCIES]
        for k in range(len(FREQUENCIES)):
            lines += ["// >> Total #phi samples, total #theta samples", f"{len(phis)} {len(thetas)}"]
            lines += ["  " + row(phis[j], thetas[i], *parts(e[:, n, k, i, j]), between="   ") for j, i in np.ndindex(len(phis), len(thetas))]
        save_text(f"{name}{n + 1}.ffs", lines)


def save_qdant(path, elevations, azimuths, prefix=""):
    """The elements are stored in rotated order and with a phase, which the coupling undoes."""
    order, e = [1, 2, 3, 0], 1j * field(90 - elevations, azimuths, positions=0 * POSITIONS)
    coupling = np.eye(4)[order]

    def tag(name, text, attribute=""):
        return f"<{prefix}{name}{attribute}>{text}</{prefix}{name}>"

    def columns(matrix):
        return " ".join(row(*column, between=",") for column in matrix)

    arrays = []
    for k, frequency in enumerate(FREQUENCIES):
        tags = [tag("CenterFrequency", frequency), tag("NoElements", 4), tag("ElementPosition", columns(POSITIONS[order])), tag("ElevationGrid", row(*elevations)),
                tag("AzimuthGrid", row(*azimuths)), tag("CouplingAbs", columns(coupling.T)), tag("CouplingPhase", columns(-90 * coupling.T))]
        for element, (p, name) in ((element, component) for element in range(4) for component in enumerate(("Etheta", "Ephi"))):
            value = e[p, order[element], k]
            tags += [tag(name + part, "\n".join(row(*line) for line in block), f' el="{element + 1}"') for part, block in (("Mag", db(value)), ("Phase", np.angle(value, deg=True)))]
        arrays.append(tag("arrayant", "\n".join(tags), f' id="{k + 1}"'))
    save_text(path, ['<?xml version="1.0" encoding="UTF-8"?>', tag("qdant", "\n".join(arrays), f' xmlns{":" if prefix else ""}{prefix[:-1]}="http://www.quadriga-channel-model.de"')])


CLOSED, SIGNED = np.arange(0, 361, 10.0), np.arange(-180, 181, 10.0)
save_csv("panel.csv", THETAS, PHIS)
save_csv("chamber.csv", THETAS, SIGNED, "Port,Frequency (GHz),Elevation [deg],Azimuth [rad]", lambda f, theta, phi: (f / 1e9, 90 - theta, np.radians(phi)), polar=True)
save_csv("front.csv", THETAS[2:-2], SIGNED[9:-9])
save_csv("radians.csv", THETAS, PHIS, cells=lambda f, theta, phi: (f, np.radians(theta), np.radians(phi)))
save_csv("gigahertz.csv", THETAS, PHIS, cells=lambda f, theta, phi: (f / 1e9, theta, phi))
save_csv("elevation.csv", THETAS, PHIS, cells=lambda f, theta, phi: (f, 90 - theta, phi))
save_ffs("cst", THETAS, CLOSED)
save_ffd("hfss", THETAS, SIGNED, between=", ")
save_ffd("cuts", SIGNED, THETAS)
save_ffd("upward", THETAS, CLOSED, to_array=[[0, 0, 1], [0, 1, 0], [-1, 0, 0]])
save_ffd("dome", THETAS[:10], CLOSED, to_array=[[0, 0, 1], [0, 1, 0], [-1, 0, 0]])
save_qdant("panel.qdant", THETAS - 90, SIGNED)
save_qdant("prefixed.qdant", THETAS - 90, SIGNED, "q:")

e = field(THETAS, PHIS)
scipy.io.savemat("plain.mat", {"e_theta": e[0], "e_phi": e[1], "theta_deg": THETAS, "phi_deg": PHIS, "frequency_hz": FREQUENCIES}, do_compression=True)
save_v73("own.mat", {"ant": {"Fa": e[0].T.conj(), "Fb": e[1].T.conj(), "el": np.radians(90 - THETAS), "az": np.radians(PHIS), "f": FREQUENCIES / 1e9}})
np.save("bare.npy", np.stack([e.real, e.imag], -1))
with h5py.File("polar.h5", "w") as file:
    file["theta_deg"], file["phi_deg"], file["frequency_mhz"], file["field_db"], file["field_phase_rad"] = THETAS, PHIS, FREQUENCIES / 1e6, db(e), np.angle(e)
uneven = np.concatenate([np.arange(0, 60, 12.0), np.arange(60, 120, 6.0), np.arange(120, 181, 12.0)])
for name, thetas, phis in (("uneven", uneven, PHIS), ("centred", THETAS[1:] - 5, PHIS + 5), ("fine", np.arange(0, 181, 2.0), np.arange(0, 360, 2.0))):
    np.savez(name + ".npz", field=field(thetas, phis), theta_deg=thetas, phi_deg=phis, frequency_hz=FREQUENCIES)

# HFSS's element patterns, each about its own position.
UPWARD = np.array([[0, 0, 1], [0, 1, 0], [-1, 0, 0]])
for folder in ("eep", "eep-up", "eep-mm", "eep-short", "eep-empty", "xml/fields"):
    os.makedirs(folder)
    frame = UPWARD if folder == "eep-up" else np.eye(3)
    save_ffd(f"{folder}/eep_", THETAS[::2], SIGNED[::2], positions=0 * POSITIONS, to_array=frame)
    places = POSITIONS @ frame * (1000 if folder == "eep-mm" else 1)
    if folder != "xml/fields":
        listed = places[:3] if folder == "eep-short" else places
        save_text(f"{folder}/eep.txt", ["Port File X Y Z"] + [f"A[1,{n + 1}]P:1\teep_{n + 8}\t{row(*at)}" for n, at in enumerate(listed)])
open("eep-empty/eep.txt", "w").close()
save_text("eep/notes.txt", ["run 1 2 3 4"])
save_text("xml/element.xml", ["<Antenna><ElementPatterns>"] + [
    f'<Source name="P{n}"><Filename>eep_{n + 8}.ffd</Filename><ReferenceLocation>{row(*at, between=",")}</ReferenceLocation></Source>'
    for n, at in enumerate(POSITIONS)] + ["</ElementPatterns></Antenna>"])


def save_cst(name, thetas, phis, total="E   ", unit="V/m   ", components=("Theta", "Phi  "), ludwig=False):
    """CST's plain table. Ludwig 3 projects the field on the x and y axes, turned from the pole to each direction."""
    e = field(thetas, phis)
    if ludwig:
        e = np.stack([e[0] * np.cos(np.radians(phis)) - e[1] * np.sin(np.radians(phis)), e[0] * np.sin(np.radians(phis)) + e[1] * np.cos(np.radians(phis))])
    if components[0] == "Left ":
        e = np.stack([e[0] - 1j * e[1], e[0] + 1j * e[1]]) / np.sqrt(2)
    size = db if "dB" in unit else abs if total == "E   " else lambda value: abs(value) ** 2
    heading = f"Theta [deg.]  Phi   [deg.]  Abs({total})[{unit}]   " + "".join(f"Abs({c})[{unit}]  Phase({c})[deg.]  " for c in components)
    for n, k in np.ndindex(e.shape[1:3]):
        rows = [(thetas[i], phis[j], *e[:, n, k, i, j]) for j, i in np.ndindex(len(phis), len(thetas))]
        save_text(f"{name} (f={FREQUENCIES[k] / 1e9:g}) [{n + 1}].txt", [heading + "Ax.Ratio[dB    ]", "-" * 150] + [
            "  " + row(theta, phi, size(np.hypot(abs(a), abs(b))), size(a), np.angle(a, deg=True) % 360, size(b), np.angle(b, deg=True) % 360, 40, between="   ")
            for theta, phi, a, b in rows])


save_cst("volts", THETAS, PHIS)
save_cst("dbi", SIGNED, THETAS - 90, "Dir.", "dBi   ")
save_cst("gain", CLOSED[:-1], THETAS, "Grlz", "      ")
save_cst("ludwig", SIGNED, THETAS[:-1], unit="dB(V/m)", components=("Horiz", "Verti"), ludwig=True)
save_cst("copol", THETAS, SIGNED, "Gain", "dBi   ", ("Cross", "Copol"), ludwig=True)
save_cst("circular", THETAS, PHIS, components=("Left ", "Right"))
save_cst("circular3", THETAS, PHIS, components=("Left ", "Right"), ludwig=True)
save_cst("slanted", THETAS[::3], PHIS[::3], components=("Cross", "Copol"))
save_cst("ludwig2", THETAS[::3], PHIS[::3], components=("Azimu", "Eleva"))
save_cst("short", THETAS, PHIS[:20])

# Cuts.
for name, thetas, phis in (
        ("vertical", SIGNED, [0]), ("halves", THETAS, [90, 270]), ("horizontal", [90], PHIS), ("planes", SIGNED, [0, 90]),
        ("quarter", THETAS, [0, 90]), ("three", SIGNED, [0, 45, 90]), ("cones", [45, 90, 135], PHIS), ("band", [80, 90, 100], PHIS)):
    os.mkdir(name)
    thetas, phis = np.array(thetas, float), np.array(phis, float)
    save_csv(f"{name}/p.csv", thetas, phis)
    save_ffd(f"{name}/p", thetas, phis)
    save_ffs(f"{name}/p", thetas, phis)
    save_cst(f"{name}/p", thetas, phis)
    save_qdant(f"{name}/p.qdant", 90 - thetas, phis)
    np.savez(f"{name}/p.npz", field=field(thetas, phis), theta_deg=thetas, phi_deg=phis, frequency_hz=FREQUENCIES)
with open("halves/p.csv") as vertical, open("horizontal/p.csv") as horizontal:
    save_text("crossing.csv", vertical.read().splitlines() + horizontal.read().splitlines()[1:])

# Small ones, to cut and corrupt.
os.mkdir("small")
few = np.arange(0, 181, 90.0), np.arange(0, 361, 120.0)
save_csv("small/p.csv", *few)
save_ffs("small/p", *few)
save_ffd("small/p", *few)
save_cst("small/p", *few)
save_qdant("small/p.qdant", few[0] - 90, few[1] - 180)
scipy.io.savemat("small/p.mat", {"field": field(*few)[:, 0, 0], "theta_deg": few[0], "phi_deg": few[1], "frequency_hz": 5.6e9})
