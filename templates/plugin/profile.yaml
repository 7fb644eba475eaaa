version: 1
plugins: [plugins]   # where `dotnet build` puts yours
carrier_hz: 5600000000
area: {min_m: [0, 0, 0], max_m: [8, 6, 3]}
arrays:
#if (stage == "source")
  panel:
    ports:
      - {position_m: [0, -0.013, -0.013]}
      - {position_m: [0, 0.013, -0.013]}
      - {position_m: [0, -0.013, 0.013]}
      - {position_m: [0, 0.013, 0.013]}
#else
  panel: {panel: {rows: 2, columns: 4}}
#endif
aps:
  - {id: p1, array: panel, position_m: [0.5, 0.4, 2.2], orientation_deg: {yaw: 40, pitch: 12}}
  - {id: p2, array: panel, position_m: [7.5, 0.4, 1.2], orientation_deg: {yaw: 140}}
  - {id: p3, array: panel, position_m: [7.5, 5.6, 2.2], orientation_deg: {yaw: -140, pitch: 12}}
  - {id: p4, array: panel, position_m: [0.5, 5.6, 1.2], orientation_deg: {yaw: -40}}
#if (stage == "source")
source: {plugin: plugin-name, file: sample.bin}   # simulated: a UE that stands at [5, 2, 1]
#elif (stage == "radio")
source: {plugin: plugin-name}
#else
source: {plugin: simulator, snapshot_rate_hz: 10, steps: 50}
#endif
#if (stage == "calibration")
calibration: {plugin: plugin-name}
#elif (stage == "extraction")
extraction: {plugin: plugin-name}
#elif (stage == "measurement")
measurement: {plugin: plugin-name}
#elif (stage == "fusion")
fusion: {plugin: plugin-name}
#elif (stage == "tracker")
tracker: {plugin: plugin-name}
#elif (stage == "selection")
selection: {plugin: plugin-name}
#elif (stage == "sink")
sinks: [{plugin: plugin-name}]
#endif
