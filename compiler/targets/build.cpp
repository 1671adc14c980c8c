#include "compiler/targets/build.h"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <thread>

#include "compiler/output/paths.h"
#include "compiler/targets/ready_made.h"

namespace panelc::targets {

void Build::add_file(const std::string& path, const output::Blob& blob) {
  if (!output::is_output_path(path)) {
    throw Error("bad-name", fmt::format("'{}' would lie outside the output folder", path));
  }
  const auto inside = files.lower_bound(path + "/");
  bool is_taken = inside != files.end() && inside->first.starts_with(path + "/");
  for (std::string part = path; !part.empty(); part = system::parent_of(part)) is_taken |= files.contains(part);
  if (is_taken) throw Error("overlap", fmt::format("two things would be written to '{}'", path));
  files.emplace(path, blob);
}

void Build::add_file(const std::string& path, ByteView bytes) {
  add_file(path, store.put(bytes));
}

void Build::add_file(const std::string& path, const source::InputFile& file) {
  add_file(path, store.produce(Recipe("copy").add(file.digest).digest(), [&] { return file.read(); }));
}

void Build::assume(std::string_view name, std::string_view text) {
  auto& all = manifest.assumptions;
  if (std::none_of(all.begin(), all.end(), [&](const auto& one) { return one.name == name; })) {
    all.push_back({std::string(name), std::string(text)});
  }
}

bool Build::parallel(std::size_t count, const std::function<void(std::size_t)>& job) {
  std::vector<std::exception_ptr> failures(count);
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t index = next++; index < count; index = next++) {
      try {
        job(index);
      } catch (...) {
        failures[index] = std::current_exception();
      }
    }
  };
  {
    std::vector<std::jthread> workers;
    for (std::size_t i = 1; i < std::min<std::size_t>(threads, count); ++i) workers.emplace_back(work);
    work();
  }
  std::erase(failures, nullptr);
  for (const std::exception_ptr& failure : failures) {
    try {
      std::rethrow_exception(failure);
    } catch (const source::PlacedError& error) {
      diagnostics.error(error, {});
    } catch (const Error& error) {
      // A full disk fails every job in the same way; once is enough.
      if (error.check == "io") throw;
      diagnostics.error(error, {});
    }
  }
  return failures.empty();
}

void add_user_flash(Build& build, std::uint64_t capacity) {
  constexpr std::string_view kSpace = "user flash";
  if (!build.project.flash.empty()) build.manifest.memory.spaces.push_back({std::string(kSpace), "byte", 0, capacity});
  for (const model::FlashChunk& chunk : build.project.flash) {
    if (chunk.offset + chunk.file.size > capacity) {
      build.diagnostics.error("out-of-range", chunk.place,
                              fmt::format("'{}' ends {} bytes past the end of the {} KiB of user flash",
                                          chunk.file.path, chunk.offset + chunk.file.size - capacity, capacity >> 10));
      continue;
    }
    if (!check_user_data(build, chunk.file)) continue;
    const std::string path = fmt::format("serial/flash_{:06X}.bin", chunk.offset);
    build.add_file(path, chunk.file);
    build.manifest.flash.push_back({chunk.offset, path});
    build.manifest.memory.regions.push_back(
        {std::string(kSpace), system::name_of(chunk.file.path), chunk.offset, chunk.file.size});
  }
}

void unsupported(Build& build, source::Place place, std::string_view what, std::string hint) {
  build.diagnostics.error("unsupported", place,
                          fmt::format("the {} family cannot do {}", build.project.display.family, what),
                          std::move(hint));
}

void refuse_sections(Build& build, std::initializer_list<std::string_view> keys) {
  for (const std::string_view key : keys) {
    const source::Node& section = (*build.project.node)[key];
    if (section.is_scalar() || !section.items.empty() || !section.entries.empty()) {
      unsupported(build, section.place, fmt::format("'{}'", key));
    }
  }
}

}  // namespace panelc::targets
