# Run by panelc_add_ui() after each build, with `header` and `manifest` set.
if(NOT EXISTS "${header}")
  file(READ "${manifest}" json)
  string(JSON name GET "${json}" name)
  message(FATAL_ERROR "panelc_add_ui expected '${header}', but the project's name is '${name}'. "
                      "Run cmake again, or give it NAME ${name}.")
endif()
