firings = 0
