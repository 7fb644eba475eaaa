# The scene of PluginHarness: one UE walks for two seconds through a simulated room with four panels.
version: 1
carrier_hz: 5600000000
area: {min_m: [0, 0, 0], max_m: [8, 6, 3]}
arrays:
  panel: {panel: {rows: 2, columns: 4}}
aps:
  - {id: p1, array: panel, position_m: [0.5, 0.4, 2.2], orientation_deg: {yaw: 40, pitch: 12}}
  - {id: p2, array: panel, position_m: [7.5, 0.4, 1.2], orientation_deg: {yaw: 140}}
  - {id: p3, array: panel, position_m: [7.5, 5.6, 2.2], orientation_deg: {yaw: -140, pitch: 12}}
  - {id: p4, array: panel, position_m: [0.5, 5.6, 1.2], orientation_deg: {yaw: -40}}
source:
  plugin: simulator
  fft_size: 256
  tones: 201
  snapshot_rate_hz: 10
  steps: 20
  ues:
    - {waypoints_m: [[3, 2.2, 1.1], [5.5, 3.8, 1.3]], speed_m_s: 0.8, tilt_deg: 15}
