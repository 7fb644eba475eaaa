# The set-up of Xu et al., "Distributed MIMO Positioning": eight 2×4 dual-polarised panels on the OpenUCS sounder,
# with the paper's filter settings. The paper gives neither the panels' places nor their pattern, so replace both with yours.
version: 1
carrier_hz: 5600000000
area: {min_m: [0, 0, 0], max_m: [15, 6, 3]}
arrays:
  panel: {panel: {rows: 2, columns: 4}}   # a model; for measured data use {pattern: your-panel.csv}
aps:
  - {id: p1, array: panel, channel: 0, position_m: [1.2, 0.5, 2.2], orientation_deg: {yaw: 60, pitch: 12, roll: 0}}
  - {id: p2, array: panel, channel: 1, position_m: [5.2, 0.4, 1.2], orientation_deg: {yaw: 90, pitch: 0, roll: 0}}
  - {id: p3, array: panel, channel: 2, position_m: [9.8, 0.4, 2.4], orientation_deg: {yaw: 90, pitch: 15, roll: 0}}
  - {id: p4, array: panel, channel: 3, position_m: [13.8, 0.5, 1.4], orientation_deg: {yaw: 120, pitch: 0, roll: 0}}
  - {id: p5, array: panel, channel: 0, position_m: [13.8, 5.5, 2.2], orientation_deg: {yaw: -120, pitch: 12, roll: 0}}
  - {id: p6, array: panel, channel: 1, position_m: [9.8, 5.6, 1.2], orientation_deg: {yaw: -90, pitch: 0, roll: 0}}
  - {id: p7, array: panel, channel: 2, position_m: [5.2, 5.6, 2.4], orientation_deg: {yaw: -90, pitch: 15, roll: 0}}
  - {id: p8, array: panel, channel: 3, position_m: [1.2, 5.5, 1.4], orientation_deg: {yaw: -60, pitch: 0, roll: 0}}
source:
  plugin: openucs
  folder: sounder   # for dmimo capture: the sounder's --datadir; see docs/openucs.md
  # One process writes four channels. These two were started with --mname south and --mname north,
  # so a recording, and the calibration too, holds the folders south_<start second> and north_<start second>.
  folders: {p1: south, p2: south, p3: south, p4: south, p5: north, p6: north, p7: north, p8: north}
  slots: 16
  sample_rate_hz: 500000000
  fft_size: 1024
  tones: 813
  zadoff_chu_root: 1
  snapshot_rate_hz: 200
  slot_period_s: 3.6864e-05
calibration: {plugin: back-to-back, recording: b2b, reference_delay_s: 5e-09}
tracker:
  plugin: gm-phd
  motion: random-walk
  step_std_m: 0.1
  max_components: 500
  prune_weight: 1e-4
  merge_distance: 4
  ues: 1
