"""Writes walk.npz and truth.csv, the simulated recording of docs/tutorial.md, into the current folder.

Each port receives the line of sight, one reflection from each side of the room, and noise.
No code is shared with dmimo. Two faults are left in: junk in the unused tones, and one cable that is too long.
"""

import numpy as np
from numpy.typing import NDArray

Real = NDArray[np.float64]
Complex = NDArray[np.complex128]

LIGHT_SPEED_M_S = 299_792_458.0
ROOM_M = np.array([8.0, 6.0, 3.0])
REFLECTION_FACTOR = -0.3
NOISE_AMPLITUDE = 0.03  # against a line of sight of 1 m

TONES_HZ = 5.6e9 + 1.25e6 * np.arange(-64, 64)
UNUSED_TONES = [0, 1, 2, 64, 126, 127]
TIMES_S = np.arange(300) / 10

# A square of four antennas. The array looks along its own +x, with +y to its left and +z up.
PORTS_M = 0.013 * np.array([[0, -1, -1], [0, 1, -1], [0, -1, 1], [0, 1, 1]])

# Each AP's position in metres, its yaw in degrees, and the delay of its cable in seconds.
APS = [
    ([0.5, 0.5, 2.4], 35, 0.0),
    ([7.5, 0.5, 0.7], 145, 0.0),
    ([7.5, 5.5, 2.4], -145, 2e-9),
    ([0.5, 5.5, 0.7], -35, 0.0),
]


def route_m(times_s: Real) -> Real:
    """One figure of eight, 1.2 m above the floor."""
    turn = 2 * np.pi * times_s / times_s[-1]
    return np.column_stack([4 + 2.5 * np.sin(turn), 3 + 1.5 * np.sin(2 * turn), np.full_like(turn, 1.2)])


def arrival(sources_m: Real, antennas_m: Real) -> Complex:
    """exp(-j 2 pi f d / c) / d for each distance d, with the axes time, port and tone."""
    distances_m = np.linalg.norm(sources_m[:, None] - antennas_m, axis=-1)[..., None]
    response: Complex = np.exp(-2j * np.pi * TONES_HZ * distances_m / LIGHT_SPEED_M_S) / distances_m
    return response


def channel(ue_m: Real, position_m: list[float], yaw_deg: float, cable_s: float) -> Complex:
    """One AP's responses. A reflection is the line of sight from the UE's mirror image."""
    cos, sin = np.cos(np.radians(yaw_deg)), np.sin(np.radians(yaw_deg))
    antennas_m = np.array(position_m) + PORTS_M @ np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
    response = arrival(ue_m, antennas_m)
    for axis, size_m in enumerate(ROOM_M):
        for side_m in (0.0, size_m):
            image_m = ue_m.copy()
            image_m[:, axis] = 2 * side_m - ue_m[:, axis]
            response += REFLECTION_FACTOR * arrival(image_m, antennas_m)
    response *= np.exp(-2j * np.pi * TONES_HZ * cable_s)
    return response


def main() -> None:
    random = np.random.default_rng(1)

    def noise(shape: tuple[int, ...]) -> Complex:
        values: Complex = (random.normal(size=shape) + 1j * random.normal(size=shape)) / np.sqrt(2)
        return values

    ue_m = route_m(TIMES_S)
    h = np.stack([channel(ue_m, *ap) for ap in APS], axis=1)
    h += NOISE_AMPLITUDE * noise(h.shape)
    h[..., UNUSED_TONES] = 2 * noise(h[..., UNUSED_TONES].shape)

    np.savez("walk.npz", H=h.astype(np.complex64), f=TONES_HZ, t=TIMES_S)
    truth = np.column_stack([TIMES_S, ue_m])
    np.savetxt("truth.csv", truth, fmt="%.4f", delimiter=",", header="time_s,x_m,y_m,z_m", comments="")


if __name__ == "__main__":
    main()
