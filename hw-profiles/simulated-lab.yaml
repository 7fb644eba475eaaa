# The campaign of `dmimo demo`: one UE and two people walk through a simulated lab with eight panels.
#   dmimo simulate --profile simulated-lab.yaml --out campaign
version: 1
carrier_hz: 5600000000
area: {min_m: [0, 0, 0], max_m: [15, 6, 3]}
arrays:
  panel: {panel: {rows: 2, columns: 4}}
aps:
  - {id: p1, array: panel, channel: 0, position_m: [1.2, 0.5, 2.2], orientation_deg: {yaw: 60, pitch: 12, roll: 0}}
  - {id: p2, array: panel, channel: 1, position_m: [5.2, 0.4, 1.2], orientation_deg: {yaw: 90, pitch: 0, roll: 0}}
  - {id: p3, array: panel, channel: 2, position_m: [9.8, 0.4, 2.4], orientation_deg: {yaw: 90, pitch: 15, roll: 0}}
  - {id: p4, array: panel, channel: 3, position_m: [13.8, 0.5, 1.4], orientation_deg: {yaw: 120, pitch: 0, roll: 0}}
  - {id: p5, array: panel, channel: 4, position_m: [13.8, 5.5, 2.2], orientation_deg: {yaw: -120, pitch: 12, roll: 0}}
  - {id: p6, array: panel, channel: 5, position_m: [9.8, 5.6, 1.2], orientation_deg: {yaw: -90, pitch: 0, roll: 0}}
  - {id: p7, array: panel, channel: 6, position_m: [5.2, 5.6, 2.4], orientation_deg: {yaw: -90, pitch: 15, roll: 0}}
  - {id: p8, array: panel, channel: 7, position_m: [1.2, 5.5, 1.4], orientation_deg: {yaw: -60, pitch: 0, roll: 0}}
source:
  plugin: simulator
  snapshot_rate_hz: 10
  steps: 160
  ues:
    - {waypoints_m: [[1.5, 2.2, 1.1], [4.5, 4.2, 1.1], [8, 1.8, 1.3], [11, 4, 1.3], [13.5, 2.6, 1.1]], speed_m_s: 0.9, tilt_deg: 15}
  blockers:
    - {waypoints_m: [[3, 1.2, 0], [12, 1.2, 0]], speed_m_s: 0.6}
    - {waypoints_m: [[11, 4.8, 0], [3, 4.8, 0]], speed_m_s: 0.8}
