-- Writes 42 to the variable `from_lua` of topway.yaml.
luamain = function()
  hmt.writevp16(0x080100, 42)
  return 0
end
