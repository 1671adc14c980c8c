display: dgus2:160x128
settings: {dgus2: {omit: [cfg], backgrounds_slot: 22}}
pages: {home: {}}
