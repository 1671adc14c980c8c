display: dgus2:160x128
settings: {dgus2: {omit: [cfg, initial_values], backgrounds_slot: 22}}
pages: {home: {}}
