#pragma once

#if __has_include(<catch2/catch_test_macros.hpp>)
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#else
#define CATCH_CONFIG_DISABLE_MATCHERS
#include <catch2/catch.hpp>
#endif

#include "tests/support/support.h"

/// Starts a test that reads ../shared. Without that folder, CTest reports the test as skipped.
#define REQUIRE_CORPUS() \
  if (!panelc::test::corpus_or_skip()) return

/// Passes if `text` holds `part`, and shows both if not.
#define CHECK_CONTAINS(text, part)                             \
  do {                                                         \
    const std::string whole_text{std::string_view(text)};      \
    INFO("looking for: " << (part) << "\nin: " << whole_text); \
    CHECK(whole_text.find(part) != std::string::npos);         \
  } while (false)
