#include "compiler/targets/dgus2/lower/sounds.h"

#include <fmt/core.h>

#include "formats/audio/decode.h"
#include "formats/dgus2/wae.h"

namespace panelc::dgus2 {
namespace {

std::vector<std::uint32_t> allocate_clips(targets::Build& build, const std::vector<const model::Sound*>& sounds,
                                          const References& references) {
  std::vector<targets::Claim> claims;
  bool zero_pinned = false;
  for (const model::Sound* sound : sounds) {
    claims.push_back({sound->name, sound->place_of("id"), sound->id});
    zero_pinned = zero_pinned || sound->id == 0;
  }
  targets::Pool pool{"sounds", "sound ID", zero_pinned ? 0U : 1U, kLastClipId};
  pool.avoided = references.sounds;
  return targets::allocate(build, pool, claims);
}

output::Blob lower_clip(output::Store& store, const source::InputFile& file) {
  return store.produce(Recipe("dgus2 clip").add(file.digest).digest(), [&] {
    return source::about_file(file.path, file.place, [&] { return encode_clip(audio::decode(file.read(), kWaeRate)); });
  });
}

}  // namespace

std::optional<SoundLibrary> lower_sounds(targets::Build& build, const References& references) {
  std::vector<const model::Sound*> sounds;
  for (const model::Sound& sound : build.project.sounds) sounds.push_back(&sound);
  if (sounds.empty()) return std::nullopt;

  const std::vector<std::uint32_t> ids = allocate_clips(build, sounds, references);
  std::vector<std::optional<output::Blob>> clips(sounds.size());
  build.parallel(sounds.size(), [&](std::size_t i) { clips[i] = lower_clip(build.store, sounds[i]->file); });

  SoundLibrary library;
  std::map<int, output::Blob> by_id;
  Recipe recipe("dgus2 sounds");
  for (std::size_t i = 0; i < sounds.size(); ++i) {
    const int id = static_cast<int>(ids[i]);
    library.ids[sounds[i]] = id;
    if (!clips[i] || ids[i] > kLastClipId) continue;
    by_id[id] = *clips[i];
    recipe.add(id, clips[i]->digest);
  }
  library.blob = build.store.produce(recipe.digest(), [&] {
    Wae wae;
    for (const auto& [id, clip] : by_id) wae.clips[id] = build.store.read(clip);
    return write_wae(wae);
  });
  return library;
}

}  // namespace panelc::dgus2
