"""Writes plugin/sample.bin, the simulated recording of the source template, for the APs of plugin/profile.yaml."""

from pathlib import Path

import numpy as np

LIGHT_M_S = 299_792_458
STEPS = 12
NOISE_STD = 0.002
UE_M = np.array([5, 2, 1])
TONES_HZ = 5.6e9 + 10e6 * np.arange(-16, 16)
PORTS_M = 0.013 * np.array([[0, -1, -1], [0, 1, -1], [0, -1, 1], [0, 1, 1]])

# Position, yaw and pitch.
APS = [([0.5, 0.4, 2.2], 40, 12), ([7.5, 0.4, 1.2], 140, 0), ([7.5, 5.6, 2.2], -140, 12), ([0.5, 5.6, 1.2], -40, 0)]


def main() -> None:
    responses = []
    for position_m, yaw_deg, pitch_deg in APS:
        yaw, pitch = np.radians([yaw_deg, pitch_deg])
        about_z = np.array([[np.cos(yaw), -np.sin(yaw), 0], [np.sin(yaw), np.cos(yaw), 0], [0, 0, 1]])
        about_y = np.array([[np.cos(pitch), 0, np.sin(pitch)], [0, 1, 0], [-np.sin(pitch), 0, np.cos(pitch)]])
        ports_m = position_m + PORTS_M @ (about_z @ about_y).T
        ranges_m = np.linalg.norm(UE_M - ports_m, axis=1, keepdims=True)
        responses.append(np.exp(-2j * np.pi * TONES_HZ * ranges_m / LIGHT_M_S) / ranges_m)
    noise = NOISE_STD * np.random.default_rng(1).standard_normal((2, STEPS, *np.shape(responses)))
    samples = np.array(responses) + noise[0] + 1j * noise[1]
    samples.astype("<c8").tofile(Path(__file__).parent / "plugin" / "sample.bin")


if __name__ == "__main__":
    main()
