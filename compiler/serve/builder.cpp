#include "compiler/serve/builder.h"

#include <fmt/core.h>

#include <algorithm>

namespace panelc::serve {
namespace {

constexpr system::Duration kBuilderNap = system::milliseconds(5);
/// An editor may empty a file or move it away before it writes the new one. That is no error worth showing.
constexpr system::Duration kTimeToFinishSaving = system::milliseconds(60);
constexpr system::Duration kRetryInterval = system::seconds(1);

std::optional<std::vector<Variant>> declared_variants(const std::string& project) {
  source::Description description;
  source::Inputs inputs;
  source::Diagnostics diagnostics;
  if (!source::load_description(project, description, inputs, diagnostics)) return std::nullopt;
  std::vector<Variant> variants;
  for (const auto& [name, variant] : (*description.root)["variants"].entries)
    variants.push_back(
        {name->text, static_cast<bool>((*variant)["display"]), static_cast<bool>((*variant)["language"])});
  return variants;
}

/// A file that cannot be read leaves no record.
bool is_about_access(const source::Diagnostic& diagnostic) {
  return diagnostic.check == "io" || diagnostic.check == "missing-file";
}

}  // namespace

Builder::Builder(targets::CompileOptions options, bool linked, Uploader* uploader)
    : options_(std::move(options)),
      linked_(linked),
      uploader_(uploader),
      variants_(options_.choices.variants),
      thread_([this] { run(); }) {}

Builder::~Builder() {
  stopping_ = true;
  thread_.join();
}

void Builder::request(std::vector<std::string> variants) {
  const std::scoped_lock lock(mutex_);
  variants_ = std::move(variants);
  requested_ = true;
}

void Builder::prefer(std::string language) {
  const std::scoped_lock lock(mutex_);
  language_ = std::move(language);
}

bool Builder::busy() {
  const std::scoped_lock lock(mutex_);
  return busy_ || requested_ || !results_.empty();
}

std::vector<Built> Builder::take() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(results_, {});
}

void Builder::publish(Built built) {
  const std::scoped_lock lock(mutex_);
  results_.push_back(std::move(built));
}

bool Builder::wait_for_work(system::Duration longest) {
  for (const system::Duration end = clock_.now() + longest; clock_.now() < end; clock_.sleep(kBuilderNap)) {
    if (stopping_ || requested_ || watcher_.changed()) return true;
  }
  return false;
}

void Builder::run() {
  while (!stopping_) {
    busy_ = wait_for_work(kRetryInterval);
    if (stopping_ || (!busy_ && !retries_)) continue;
    try {
      rebuild(!busy_);
    } catch (const std::exception& failure) {
      const auto* error = dynamic_cast<const Error*>(&failure);
      Built built;
      built.diagnostics.push_back({.check = error != nullptr ? error->check : "internal",
                                   .message = failure.what(),
                                   .hint = error != nullptr ? error->hint : ""});
      retries_ = is_about_access(built.diagnostics.front());
      publish(std::move(built));
    }
    if (!requested_ && !watcher_.changed()) busy_ = false;
  }
}

void Builder::rebuild(bool is_retry) {
  targets::CompileOptions options = options_;
  std::string language;
  {
    const std::scoped_lock lock(mutex_);
    requested_ = false;
    options.choices.variants = variants_;
    language = language_;
  }
  Built::Scope scope = Built::Scope::kWhole;
  const bool has_own_language = std::ranges::any_of(declared_, [&](const Variant& variant) {
    return variant.has_language && std::ranges::count(options.choices.variants, variant.name) > 0;
  });
  // A firmware outside needs the page numbers of the whole.
  if (has_languages_ && !has_own_language && !language.empty() && !linked_ && !is_retry) {
    targets::CompileOptions shown = options;
    shown.choices.language = language;
    if (Built built = attempt(shown, Built::Scope::kOneLanguage); built.display) {
      publish(std::move(built));
      scope = Built::Scope::kRest;
    }
  }
  Built built = attempt(options, scope);
  if (store_.gave_up() || (!built.display && wait_for_work(kTimeToFinishSaving))) {
    requested_ = true;
    return;
  }
  built.variants = declared_variants(options.project);
  if (built.variants) declared_ = *built.variants;
  retries_ = std::ranges::any_of(built.diagnostics, is_about_access);
  if (!built.display) return publish(std::move(built));
  has_languages_ = built.display->languages().size() > 1;
  if (uploader_ != nullptr)
    offer_upload(built.display->folder(), options.choices.variants == options_.choices.variants);
  publish(std::move(built));
}

Built Builder::attempt(targets::CompileOptions options, Built::Scope scope) {
  const system::Duration start = clock_.now();
  // The next save must not wait for languages that nobody is looking at.
  store_.start_build(
      [this, scope] { return stopping_ || requested_ || (scope == Built::Scope::kRest && watcher_.changed()); });
  options.painter = &painter_;
  Outline outline;
  options.on_pages = [&](const model::Project& project) { outline = Outline(project); };
  source::Inputs inputs(watcher_.records());
  targets::Compilation compiled;
  try {
    compiled = targets::compile(options, inputs, store_);
  } catch (...) {
    watcher_ = Watcher(inputs.records());
    throw;
  }
  watcher_ = Watcher(inputs.records());

  Built built{scope, std::move(compiled.diagnostics)};
  built.compiling = clock_.now() - start;
  if (compiled.succeeded && !store_.gave_up()) {
    ScratchPool& pool = scope == Built::Scope::kOneLanguage ? one_language_ : whole_;
    built.display = std::make_unique<LiveDisplay>(pool.hold(compiled.files, std::move(compiled.manifest), store_),
                                                  std::move(outline), linked_);
  }
  built.loading = clock_.now() - start - built.compiling;
  return built;
}

void Builder::offer_upload(std::shared_ptr<const ScratchOutput> folder, bool own_variants) {
  const output::Compiled& compiled = folder->compiled();
  const std::string display = compiled.manifest->display.label();
  if (own_variants) own_display_ = display;
  if (display != own_display_) {
    return uploader_->withhold(
        fmt::format("This variant is for {}, which the command line did not choose, so it is not sent.\n", display));
  }
  system::write_file(system::join(compiled.root, output::kManifestName), as_bytes(output::to_json(*compiled.manifest)));
  uploader_->offer(std::move(folder));
}

}  // namespace panelc::serve
