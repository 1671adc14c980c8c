display: topway:320x240
languages: {en: source, de: source}
settings: {screen_saver: {seconds: 60, page: home}}
pages: {home: {}}
